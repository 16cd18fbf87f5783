import { counted } from '../../base/wording.ts';
import { normalDensity } from '../../numerics/distributions/tails.ts';
import { quantiles } from '../../numerics/statistics/quantiles.ts';
import { type Decomposition, type FittedModel } from '../fitting/fit.ts';
import { correlation, difference, mean, range, sumOfSquares } from '../../numerics/algebra/vectors.ts';
import { binsOf, histogramChart, type Bins } from '../../figures/bins.ts';
import { boxMarks, boxNote, boxSummaries, MOST_BOXES } from '../../figures/box-plot.ts';
import { effectFigures } from './effects.ts';
import { sentences, zeroRule, type Figure, type Mark, type Point } from '../../figures/figure.ts';
import { shortNumber } from '../../figures/round-numbers.ts';
import { cloudOf } from '../../figures/subsets.ts';
import { rowName, timeSlots } from '../../figures/time-slots.ts';
import type { TitleOf } from '../../data/expression/words.ts';

interface Parts extends Decomposition {
  fitted: Float64Array;
  titleOf: TitleOf;
}

const MOST_POINTS = 2500;

function extentOf(values: Float64Array): string {
  const { min, max } = range(values);
  return `from ${shortNumber(min)} to ${shortNumber(max)}`;
}

function againstFitted(
  { sample, fitted, effect, titleOf }: Parts,
  values: Float64Array,
): { points: Mark; note: string } {
  const { data, note } = cloudOf(fitted, values, {
    most: MOST_POINTS,
    noun: 'row',
    nameOf: (i) => rowName(sample, i, titleOf),
    rows: sample.rows,
  });
  return {
    points: { kind: 'points', role: 0, cloud: true, data },
    note: sentences(effect && 'Fitted values include the effects.', note),
  };
}

/** Means in bins of equal counts of `x`. They show curvature that a cloud of points hides. */
function binnedMeans(x: Float64Array, y: Float64Array): Point[] {
  const count = Math.max(1, Math.min(20, Math.floor(x.length / 25)));
  const cuts = quantiles(
    x,
    Array.from({ length: count - 1 }, (_, bin) => (bin + 1) / count),
  );
  const bins = Array.from({ length: count }, () => ({ x: 0, y: 0, size: 0 }));
  for (let i = 0; i < x.length; i++) {
    let bin = 0;
    while (bin < cuts.length && x[i] > cuts[bin]) bin++;
    bins[bin].x += x[i];
    bins[bin].y += y[i];
    bins[bin].size++;
  }
  return bins.flatMap((sums) => (sums.size > 0 ? [{ x: sums.x / sums.size, y: sums.y / sums.size }] : []));
}

function residualsAgainstFitted(parts: Parts): Figure {
  const { points, note } = againstFitted(parts, parts.residual);
  const means = binnedMeans(parts.fitted, parts.residual);
  const trend: Mark[] = means.length > 2 ? [{ kind: 'line', role: 'ink', pieces: [means] }] : [];
  return {
    id: 'residuals-fitted',
    title: 'Residuals against fitted values',
    note: sentences(
      trend.length > 0 && `The solid line joins the means of ${means.length} bins of fitted values, from all rows.`,
      note,
    ),
    alt: `A scatter of residuals, ${extentOf(parts.residual)}, against fitted values, ${extentOf(parts.fitted)}.`,
    legend: [],
    charts: [{ x: { label: 'Fitted value' }, y: { label: 'Residual' }, marks: [zeroRule('y'), points, ...trend] }],
  };
}

function residualsByPeriod({ sample, residual, titleOf }: Parts): Figure {
  const slots = timeSlots(sample, MOST_BOXES, titleOf);
  const boxes = boxSummaries(residual, slots, sample, titleOf);
  const medians = Float64Array.from(boxes, ({ median }) => median);
  return {
    id: 'residuals-period',
    title: 'Residuals by period',
    note: sentences(boxNote(boxes), slots.note),
    alt: `Box plots of residuals over ${counted(sample.periods.count, 'period')}, with medians ${extentOf(medians)}.`,
    legend: [],
    charts: [
      { x: slots.axis, y: { label: 'Residual' }, marks: [...boxMarks(boxes, slots.places, 'y'), zeroRule('y')] },
    ],
  };
}

/** The counts that normal values of the same mean and variance would give. */
function normalCurve(values: Float64Array, { edges, width, counts }: Bins): Mark[] {
  if (counts.length < 2) return [];
  const centre = mean(values);
  const deviation = Math.sqrt(sumOfSquares(values, centre) / (values.length - 1));
  const peak = values.length * width * normalDensity(0, 0, deviation);
  const curve = Array.from({ length: 161 }, (_, i) => (i - 80) / 20)
    .map((z) => ({ x: centre + z * deviation, y: peak * Math.exp((-z * z) / 2) }))
    .filter(({ x }) => x >= edges[0] && x <= edges[counts.length]);
  return [{ kind: 'line', role: 'ink', pieces: [curve] }];
}

function residualDistribution({ residual }: Parts): Figure {
  const bins = binsOf(residual);
  const chart = histogramChart(bins, 'Residual', 'Rows');
  const curve = normalCurve(residual, bins);
  return {
    id: 'residuals-distribution',
    title: 'Distribution of residuals',
    note: sentences(
      `Bins are ${shortNumber(bins.width)} wide.`,
      curve.length > 0 && 'The curve is the normal distribution with the same mean and variance.',
    ),
    alt: `A histogram of ${counted(residual.length, 'residual')}, ${extentOf(residual)}.`,
    legend: [],
    charts: [{ ...chart, marks: [...chart.marks, ...curve] }],
  };
}

function actualAgainstFitted(parts: Parts, outcome: string): Figure {
  const { points, note } = againstFitted(parts, parts.outcome);
  const { min, max } = range(parts.fitted);
  const diagonal: Mark = { kind: 'segments', role: 'ink', data: [{ x1: min, y1: min, x2: max, y2: max }] };
  const agreement = correlation(parts.outcome, parts.fitted);
  const strength = Number.isFinite(agreement) ? `, with a correlation of ${shortNumber(agreement)}` : '';
  return {
    id: 'actual-fitted',
    title: 'Actual against fitted values',
    note: sentences('On the line the two are equal.', note),
    alt: `A scatter of ${outcome} against its fitted values${strength}.`,
    legend: [],
    charts: [{ x: { label: 'Fitted value' }, y: { label: outcome }, marks: [points, diagonal] }],
  };
}

/** Empty for an estimator that has neither residuals nor recovered effects. */
export function modelFigures({ fit }: FittedModel, outcome: string, titleOf: TitleOf): Figure[] {
  const decomposition = fit.decompose?.();
  if (!decomposition) return effectFigures(fit, titleOf);
  const parts = { ...decomposition, titleOf, fitted: difference(decomposition.outcome, decomposition.residual) };
  return [
    residualsAgainstFitted(parts),
    residualsByPeriod(parts),
    residualDistribution(parts),
    actualAgainstFitted(parts, outcome),
    ...effectFigures(fit, titleOf, decomposition),
  ];
}
