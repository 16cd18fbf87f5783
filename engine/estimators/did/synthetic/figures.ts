import type { Block } from './block.ts';
import type { Placebo } from './inference.ts';
import type { Synthesis } from './weights.ts';
import {
  MOST_ELEMENTS,
  sentences,
  zeroRule,
  type Axis,
  type Box,
  type Chart,
  type Figure,
  type Mark,
  type Point,
} from '../../../figures/figure.ts';
import { listed, counted, capitalised } from '../../../base/wording.ts';
import { groupSums } from '../../../data/group-means.ts';
import { shortNumber, percentage } from '../../../figures/round-numbers.ts';
import { evenlySpaced } from '../../../figures/subsets.ts';
import { unitLabel, timeSlots, lineOver } from '../../../figures/time-slots.ts';
import { sum, difference } from '../../../numerics/algebra/vectors.ts';
import type { TitleOf } from '../../../data/expression/words.ts';

const [MOST_PLACEBOS, MOST_BARS] = [100, 15];
/** A placebo that fits so many times worse than the treated would only stretch the axis. */
const POOR_FIT = 5;

/** What the treated are called in a legend. */
function treatedName({ rows, treated }: Block, titleOf: TitleOf): string {
  return treated.length === 1
    ? unitLabel(rows.design.sample, treated[0], titleOf)
    : `Mean of ${treated.length} treated`;
}

/** The time axis, a line over it, and a rule between the last period before treatment and the first under it. */
function timeline(
  { rows, before }: Block,
  titleOf: TitleOf,
): {
  axis: Axis;
  lineOf(values: Float64Array): Point[][];
  start: Mark;
  note: string;
} {
  const { sample } = rows.design;
  const slots = timeSlots(sample, MOST_ELEMENTS / 5, titleOf);
  // The first unit's rows are the periods in order.
  const ofPeriods = { ...slots, codes: slots.codes.subarray(0, sample.periods.count), sizes: slots.periodCounts };
  const [last, first] = [before - 1, before].map((period) => slots.places[ofPeriods.codes[period]].at);
  return {
    axis: slots.axis,
    lineOf: (values) =>
      lineOver(
        slots,
        groupSums(values, ofPeriods).map((total, slot) => total / ofPeriods.sizes[slot]),
      ),
    start: { kind: 'rule', role: 'context', axis: 'x', at: (last + first) / 2 },
    note: sentences(
      `The treatment begins in ${rows.nameOf(rows.cohorts[0])}, after the dashed vertical line.`,
      slots.note,
    ),
  };
}

export function pathsFigure(block: Block, { observed, gaps, timeWeights }: Synthesis, titleOf: TitleOf): Figure {
  const { axis, lineOf, start, note } = timeline(block, titleOf);
  const [name, outcome] = [treatedName(block, titleOf), titleOf(block.rows.design.outcome.name)];
  const isShifted = sum(timeWeights) > 0;
  return {
    id: 'paths',
    title: 'Treated and synthetic paths',
    note: sentences(
      `The synthetic path is the weighted mean of the controls${isShifted ? ', shifted to the level of the treated in the weighted periods before treatment' : ''}.`,
      note,
    ),
    alt: `The path of ${outcome} for the treated and for the synthetic control.`,
    legend: [
      { label: name, role: 0, glyph: 'line' },
      { label: 'Synthetic', role: 1, glyph: 'line' },
    ],
    charts: [
      {
        x: axis,
        y: { label: outcome },
        marks: [
          start,
          { kind: 'line', role: 1, name: 'Synthetic', pieces: lineOf(difference(observed, gaps)) },
          { kind: 'line', role: 0, name, pieces: lineOf(observed) },
        ],
      },
    ],
  };
}

export function gapsFigure(
  block: Block,
  { gaps, rmspeBefore }: Synthesis,
  placebos: Placebo[],
  titleOf: TitleOf,
): Figure {
  const { axis, lineOf, start, note } = timeline(block, titleOf);
  const { sample } = block.rows.design;
  const name = treatedName(block, titleOf);
  const close = placebos.filter((placebo) => placebo.rmspeBefore <= POOR_FIT * rmspeBefore);
  // Where most fit that much worse, the treated unit is the exception, and leaving them out would flatter it.
  const eligible = 2 * close.length >= placebos.length ? close : placebos;
  const room = Math.min(MOST_PLACEBOS, Math.floor(MOST_ELEMENTS / lineOf(gaps).flat().length) - 1);
  const shown = evenlySpaced(eligible.length, room).map((j) => eligible[j]);
  const poor = placebos.length - eligible.length;
  const lines = shown.map((placebo): Mark => ({
    kind: 'line',
    role: 'context',
    name: listed(
      placebo.units.map((unit) => unitLabel(sample, unit, titleOf)),
      3,
    ),
    pieces: lineOf(placebo.gaps),
  }));
  return {
    id: 'gaps',
    title: shown.length > 0 ? 'The gap among its placebos' : 'The gap',
    note: sentences(
      shown.length > 0 && 'Each grey line is the gap that results when controls are taken for the treated.',
      shown.length < placebos.length &&
        `Shown are ${shown.length} of ${counted(placebos.length, 'placebo')}; inference uses all.`,
      poor > 0 &&
        `Not drawn: ${poor} with a root mean square gap before treatment over ${POOR_FIT} times that of the treated.`,
      note,
    ),
    alt: 'The gap between the treated and the synthetic control in each period.',
    legend:
      shown.length > 0
        ? [
            { label: name, role: 0, glyph: 'line' },
            { label: 'Placebos', role: 'context', glyph: 'line' },
          ]
        : [],
    charts: [
      {
        x: axis,
        y: { label: 'Treated minus synthetic' },
        marks: [zeroRule('y'), start, ...lines, { kind: 'line', role: 0, name, pieces: lineOf(gaps) }],
      },
    ],
  };
}

/** `weights` are positive, and in the order in which they are to stand. */
function barChart(title: string, weights: [string, number][]): Chart {
  const bar = ([name, weight]: [string, number], y: number): Box => ({
    x1: 0,
    x2: weight,
    y1: y - 0.36,
    y2: y + 0.36,
    name: `${name}: ${shortNumber(weight)}`,
  });
  return {
    title,
    x: { label: 'Weight', from: 0 },
    y: { names: weights.map(([name]) => name) },
    marks: [{ kind: 'boxes', role: 0, data: weights.map(bar) }],
  };
}

/** `sets` hold the positive weights, by the noun for what they weight. */
export function weightsFigure(sets: Record<string, [string, number][]>): Figure {
  const parts = Object.entries(sets).map(([noun, weights]) => {
    const largest = new Set(weights.toSorted((a, b) => b[1] - a[1]).slice(0, MOST_BARS));
    const rest = weights.filter((entry) => !largest.has(entry)).map(([, weight]) => weight);
    return {
      chart: barChart(
        capitalised(`${noun}s`),
        weights.filter((entry) => largest.has(entry)),
      ),
      note: rest.length > 0 && `Not drawn: ${counted(rest.length, noun)} with ${percentage(sum(rest))} of the weight.`,
    };
  });
  return {
    id: 'weights',
    title: 'Weights',
    note: sentences('The weights sum to 1. Those of zero are left out.', ...parts.map(({ note }) => note)),
    alt: `The weights of the ${listed(Object.keys(sets).map((noun) => `${noun}s`))}.`,
    legend: [],
    charts: parts.map(({ chart }) => chart),
  };
}
