import { counted, listed } from '../base/wording.ts';
import { subtractByLevel } from '../data/group-means.ts';
import type { Sample } from '../data/sample.ts';
import { list } from '../model/options.ts';
import { mean } from '../numerics/vectors.ts';
import { sentences, type Figure, type Mark } from '../figures/figure.ts';
import { quantiles } from '../figures/order-statistics.ts';
import { percentage } from '../figures/round-numbers.ts';
import { cell, defineDescription, existing } from './declaration.ts';
import { frequenciesOf, frequencyStats, frequencyTable } from './frequencies.ts';
import { candidates, chosenVariables, describedSample, numbersIn, observedPart, type Variable } from './variables.ts';
import { spreadOf, unitMeans, type Spread } from './variation.ts';
import type { Stats, Detail } from '../model/findings.ts';

interface Moments {
  name: string;
  n: number;
  missing: number;
  units: number;
  mean: number;
  median: number;
  overall: Spread;
  between: Spread;
  within: Spread;
  /** Of the total sum of squares. */
  withinShare: number;
}

const MOST_BARS = 40;
const SHADE = 0.5;
const PALE_SHADE = 0.18;

function momentsOf(variable: Variable, whole: Sample): Moments {
  const { sample, values } = observedPart(whole, numbersIn(variable, whole, 'variables'));
  const means = unitMeans(values, sample.units);
  const centre = mean(values);
  const overall = spreadOf(values);
  const { sd, min, max } = spreadOf(subtractByLevel(values, sample.units, means));
  return {
    name: variable.name,
    n: sample.size,
    missing: whole.size - sample.size,
    units: sample.units.count,
    mean: centre,
    median: sample.size > 0 ? quantiles(values, [0.5])[0] : NaN,
    overall,
    between: spreadOf(means),
    within: { sd, min: min + centre, max: max + centre },
    withinShare: Math.min(1, (sd / overall.sd) ** 2),
  };
}

function momentStats({ name, overall, between, within, ...numbers }: Moments): Stats {
  return {
    ...existing({ ...numbers, ...overall }),
    between: existing({ ...between }),
    within: existing({ ...within }),
  };
}

function plainTable(all: Moments[]): Detail {
  return {
    title: 'Summary statistics',
    header: ['Variable', 'Rows', 'Missing', 'Mean', 'Std. dev.', 'Min', 'Median', 'Max'],
    rows: all.map(({ name, n, missing, mean, median, overall: { sd, min, max } }) => [
      name,
      ...[n, missing, mean, sd, min, median, max].map(cell),
    ]),
  };
}

function variationTable(all: Moments[]): Detail {
  const cells = ({ sd, min, max }: Spread): (number | '')[] => [sd, min, max].map(cell);
  return {
    title: 'Variation between and within units',
    header: ['Variable', 'Variation', 'Std. dev.', 'Min', 'Max', 'Count'],
    rows: all.flatMap(({ name, n, units, overall, between, within }) => [
      [name, 'overall', ...cells(overall), n],
      ['', 'between', ...cells(between), units],
      ['', 'within', ...cells(within), cell(n / units)],
    ]),
    note: 'Between describes the means of the units. Within describes deviations from them, with the overall mean added back. The counts are rows, units and rows a unit.',
  };
}

function shareFigure(varying: Moments[]): Figure {
  const shown = varying.slice(0, MOST_BARS);
  const bars = (role: 0 | 'context'): Mark => ({
    kind: 'boxes',
    role,
    data: shown.flatMap(({ withinShare }, row) => {
      const share = role === 0 ? withinShare : 1 - withinShare;
      const x1 = role === 0 ? 0 : 100 * withinShare;
      const bar = { x1, x2: x1 + 100 * share, y1: row - 0.4, y2: row + 0.4, texts: [percentage(share)] };
      return share > 0 ? [{ ...bar, shade: role === 0 ? SHADE : PALE_SHADE }] : [];
    }),
  });
  const shares = shown.map(({ name, withinShare }) => `${name} ${percentage(withinShare)}`);
  return {
    id: 'variation',
    title: 'Where the variation lies',
    note: sentences(
      'Fixed effects for units use only the part within units.',
      shown.length < varying.length && `Shown are the first ${shown.length} of ${counted(varying.length, 'variable')}.`,
    ),
    alt: `The share of each variable's variation that is within units: ${listed(shares)}.`,
    legend: [
      { label: 'Within units', role: 0, glyph: 'box', shade: SHADE },
      { label: 'Between units', role: 'context', glyph: 'box', shade: PALE_SHADE },
    ],
    charts: [
      {
        x: { label: 'Per cent of the sum of squares', from: 0, to: 100 },
        y: { names: shown.map(({ name }) => name) },
        marks: [bars(0), bars('context')],
      },
    ],
  };
}

function warningsAbout(all: Moments[]): string[] {
  const kinds: [string, (moments: Moments) => boolean][] = [
    ['Missing in every row', ({ n }) => n === 0],
    ['The same in every row', ({ overall }) => overall.sd === 0],
    ['Constant within units, so absorbed by their fixed effects', (m) => m.withinShare === 0 && m.n > m.units],
  ];
  return kinds.flatMap(([finding, applies]) => {
    const names = all.filter(applies).map(({ name }) => name);
    return names.length > 0 ? [`${finding}: ${listed(names)}.`] : [];
  });
}

export const statistics = defineDescription({
  id: 'statistics',
  label: 'Summary statistics',
  help: 'Means and spreads, split into variation between and within units, and frequencies for text.',
  options: {
    variables: list('columns', { label: 'Variables', help: 'Columns or expressions.', whenAbsent: 'All' }),
  },
  run(dataset, options) {
    const sample = describedSample(dataset);
    const variables = chosenVariables(dataset, options.variables, ({ flaw }) => !flaw);
    const numeric = variables.filter(({ column }) => column.kind === 'number' || column.flaw);
    const moments = numeric.map((variable) => momentsOf(variable, sample));
    const counts = variables.filter((variable) => !numeric.includes(variable)).map((v) => frequenciesOf(v, sample));
    const varying = moments.filter(({ withinShare }) => Number.isFinite(withinShare));
    const flawed = options.variables?.length ? [] : [...candidates(dataset)].filter(({ column }) => column.flaw);
    return {
      details: [
        ...(moments.length > 0 ? [plainTable(moments), variationTable(moments)] : []),
        ...(counts.length > 0 ? [frequencyTable(counts)] : []),
      ],
      figures: varying.length > 0 ? [shareFigure(varying)] : [],
      warnings: [
        ...flawed.map(({ name, column }) => `${name} is left out. ${column.flaw?.message}`),
        ...warningsAbout(moments),
      ],
      stats: Object.fromEntries([
        ...moments.map((each) => [each.name, momentStats(each)]),
        ...counts.map((each) => [each.name, frequencyStats(each)]),
      ]),
      resolved: { variables: variables.map(({ name }) => name) },
    };
  },
});
