// Westerlund's (2007) four statistics, from the error-correction coefficient of each unit.
import { GramSchmidt } from '../../numerics/algebra/gram-schmidt.ts';
import { longRunProduct } from '../../numerics/statistics/kernel-sums.ts';
import { DETERMINISTIC_COLUMNS, lagOrder } from '../time-series/dickey-fuller-regression.ts';
import { bandwidthOf, totalOf, type Settings, type Statistics, type UnitSeries } from './series.ts';
import table from './tables/westerlund.json' with { type: 'json' };

const work = new GramSchmidt();

/** Δy on the deterministic terms, the lagged x, the lagged Δy, Δx at its leads and lags, and the lagged y, in that order. */
export function errorCorrection(
  { levels, changes }: UnitSeries,
  { deterministic, leads }: Settings,
  lags: number,
  skipped = lags,
): GramSchmidt {
  work.start(changes[0].length - skipped - leads).addDeterministic(DETERMINISTIC_COLUMNS[deterministic]);
  for (let v = 1; v < levels.length; v++) work.add(levels[v], skipped);
  for (let lag = 1; lag <= lags; lag++) work.add(changes[0], skipped - lag);
  for (let v = 1; v < levels.length; v++)
    for (let lag = -leads; lag <= lags; lag++) work.add(changes[v], skipped - lag);
  return work.add(levels[0], skipped).add(changes[0], skipped);
}

/** Δy less the fitted part of everything but the Δx terms. It has the rows that the leads have lost, too. */
function uncorrectedChanges(
  { levels, changes }: UnitSeries,
  { deterministic }: Settings,
  lags: number,
  coefficients: number[],
): Float64Array {
  const rest = changes[0].slice(lags);
  const subtract = (coefficient: number, series: Float64Array, from: number): void => {
    for (let t = 0; t < rest.length; t++) rest[t] -= coefficient * series[from + t];
  };
  let j = 0;
  for (; j < DETERMINISTIC_COLUMNS[deterministic]; j++)
    for (let t = 0; t < rest.length; t++) rest[t] -= coefficients[j] * (j === 0 ? 1 : t);
  for (let v = 1; v < levels.length; v++) subtract(coefficients[j++], levels[v], lags);
  for (let lag = 1; lag <= lags; lag++) subtract(coefficients[j++], changes[0], lags - lag);
  subtract(coefficients[coefficients.length - 1], levels[0], lags);
  return rest;
}

interface Pieces {
  t: number;
  /** α, and the error variance, each scaled by the ratio of the long-run deviations. α is also multiplied by the degrees of freedom. */
  scaledAlpha: number;
  scaledVariance: number;
  weight: number;
  lags: number;
}

function piecesOf(unit: UnitSeries, settings: Settings): Pieces {
  const lags = lagOrder(settings, (order, skipped) => errorCorrection(unit, settings, order, skipped));
  const regression = errorCorrection(unit, settings, lags);
  const { coefficient: alpha, squares } = regression.lastRegressor;
  const df = regression.rows - regression.columns + 1;
  const variance = regression.rss / df;
  const bandwidth = bandwidthOf(unit, settings);
  const rest = uncorrectedChanges(unit, settings, lags, regression.coefficients());
  const [changes] = settings.deterministic === 'trend' ? unit.centredChanges : unit.changes;
  const ratio = longRunProduct(rest, rest, bandwidth) / longRunProduct(changes, changes, bandwidth);
  return {
    t: alpha * Math.sqrt(squares / variance),
    scaledAlpha: (df * alpha) / Math.sqrt(ratio),
    scaledVariance: variance / ratio,
    weight: squares / df ** 2,
    lags,
  };
}

export const westerlundStatistics: Statistics = (units, settings) => {
  const pieces = units.map((unit) => piecesOf(unit, settings));
  const root = Math.sqrt(units.length);
  const meanOf = (part: keyof Pieces): number => totalOf(pieces, (unit) => unit[part]) / units.length;
  const weights = totalOf(pieces, ({ weight }) => weight);
  const weighted = totalOf(pieces, ({ weight, scaledAlpha }) => weight * scaledAlpha);
  const values = {
    gt: meanOf('t'),
    ga: meanOf('scaledAlpha'),
    pt: weighted / Math.sqrt(meanOf('scaledVariance') * weights),
    pa: weighted / weights,
  };
  const moments: Record<string, number[][]> = table.rows[settings.deterministic];
  const standardised = Object.entries(values).map(([name, value]) => {
    const [mean, variance] = moments[name][units[0].levels.length - 2];
    return [name, ((name === 'pt' ? value : root * value) - root * mean) / Math.sqrt(variance)];
  });
  return { values, statistics: Object.fromEntries(standardised), stats: { meanLags: meanOf('lags') } };
};
