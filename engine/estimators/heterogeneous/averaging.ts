// What the estimators that average units' coefficients have in common.
import type { Figure } from '../../figures/figure.ts';
import { rankedChart } from '../../figures/ranking.ts';
import { groupMeans } from '../../data/group-means.ts';
import type { Sample } from '../../data/sample.ts';
import { matrixOf } from '../../model/covariance/entries.ts';
import { lagStructure, longRunEffects } from '../../model/dynamics.ts';
import type { Fit } from '../../model/fit.ts';
import { flag } from '../../model/options.ts';
import { variable, type Variable } from '../../model/terms.ts';
import { criticalValue } from '../../numerics/distributions.ts';
import { inner, scaled, transpose, type Matrix } from '../../numerics/matrix.ts';
import { crossProduct, gather, sum } from '../../numerics/vectors.ts';
import type { LevelRegressions } from './level-regressions.ts';
import type { Notation } from '../../model/form.ts';
import { requireTimeOrder } from '../../data/panel.ts';

const MOST_CHARTS = 6;

export const trendOption = {
  trend: flag({ label: 'A trend for each unit', help: 'Adds a linear trend to each unit’s regression.' }),
};

export const MEAN_OF_SLOPES = 'The estimates are the means of the units’ own coefficients.';

/** A unit's trend, in an equation. */
export const OWN_TREND: Notation[] = [{ text: 'φ', subscript: 'i' }, { text: ' t' }];

/** 1 at a unit's first row; it follows the time index across gaps. */
export function trendOf({ panel, size, units, periods }: Sample): Variable {
  requireTimeOrder(panel);
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++)
    values[i] =
      units.codes[i] === units.codes[i - 1]
        ? values[i - 1] + periods.positions[periods.codes[i]] - periods.positions[periods.codes[i - 1]]
        : 1;
  return variable('trend', values, 'own trend');
}

export const periodMeans = (values: Float64Array, { periods }: Sample): Float64Array =>
  gather(groupMeans(values, periods), periods.codes);

/** The mean of the coefficients, and their sample covariance. */
export function dispersionOf({ parts }: LevelRegressions): { mean: number[]; covariance: Matrix } {
  const columns = transpose(parts.map(({ coefficients }) => coefficients));
  const mean = columns.map((column) => sum(column) / parts.length);
  const deviations = columns.map((column, j) => Float64Array.from(column, (value) => value - mean[j]));
  return { mean, covariance: scaled(crossProduct(deviations), 1 / (parts.length - 1)) };
}

export function slopesFigure(
  { parts, regressors, set, noun }: LevelRegressions,
  shown: Variable[],
  averages?: number[],
): Figure[] {
  const slopes = shown.filter(({ intercept }) => !intercept).slice(0, MOST_CHARTS);
  const criticals = new Map([...new Set(parts.map(({ df }) => df))].map((df) => [df, criticalValue(0.05, df)]));
  const ranked = slopes.map((slope) => {
    const j = regressors.indexOf(slope);
    const { chart, note } = rankedChart({
      estimates: Float64Array.from(parts, ({ coefficients }) => coefficients[j]),
      marginOf: (m) =>
        Number(criticals.get(parts[m].df)) *
        Math.sqrt((inner(parts[m].root[j], parts[m].root[j]) * parts[m].rss) / parts[m].df),
      nameOf: (m) => set.grouping.nameOf(parts[m].level),
      label: 'Slope',
      levelLabel: set.name,
    });
    const rule = averages
      ? [
          {
            kind: 'rule' as const,
            role: 'ink' as const,
            axis: chart.y.names ? ('x' as const) : ('y' as const),
            at: averages[shown.indexOf(slope)],
          },
        ]
      : [];
    return { chart: { ...chart, title: slope.name, marks: [...chart.marks, ...rule] }, note };
  });
  if (ranked.length === 0) return [];
  const note = `${averages ? 'The dark line is the model’s estimate. ' : ''}${ranked[0].note}`;
  return [
    {
      id: 'slopes',
      title: `Each ${noun}’s own slopes`,
      note,
      alt: `The slopes of each ${noun}, ranked, with 95% intervals.`,
      legend: [],
      charts: ranked.map(({ chart }) => chart),
    },
  ];
}

/** The coefficients on `shown`, with their figure and long-run effects. */
export function averaged(
  all: LevelRegressions,
  formula: string,
  shown: Variable[],
  estimates: number[],
): Pick<Fit, 'terms' | 'estimates' | 'assess'> {
  return {
    terms: shown.map(({ name }) => name),
    estimates,
    assess: (_, covariance) => ({
      ...longRunEffects(lagStructure(formula, shown), estimates, matrixOf(covariance)),
      figures: slopesFigure(all, shown, estimates),
    }),
  };
}
