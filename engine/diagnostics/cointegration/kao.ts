// Kao's (1999) five statistics, from the residuals of one within regression.
import { centred, changesOf } from '../../estimators/long-run/runs.ts';
import { GramSchmidt } from '../../numerics/algebra/gram-schmidt.ts';
import { conditionalVariance, longRunCovariance } from '../../numerics/statistics/kernel-sums.ts';
import { added } from '../../numerics/algebra/matrix.ts';
import { dickeyFullerRegression, lagOrder } from '../time-series/dickey-fuller-regression.ts';
import { bandwidthOf, totalOf, type Statistics, type UnitSeries } from './series.ts';

const work = new GramSchmidt();

interface Residuals {
  levels: Float64Array;
  changes: Float64Array;
}

/** The regression of the last column on the others, with the units' rows one below another. */
function stackedRegression(byUnit: Float64Array[][]): GramSchmidt {
  const column = new Float64Array(totalOf(byUnit, ([{ length }]) => length));
  work.start(column.length);
  for (const j of byUnit[0].keys()) {
    let filled = 0;
    for (const columns of byUnit) {
      column.set(columns[j], filled);
      filled += columns[j].length;
    }
    work.add(column);
  }
  return work;
}

function withinResiduals(units: UnitSeries[]): Residuals[] {
  const byUnit = units.map(({ levels: [outcome, ...regressors] }) =>
    [...regressors, outcome].map((series) => centred(series)),
  );
  const all = stackedRegression(byUnit).residuals();
  let end = 0;
  return byUnit.map(([{ length }]) => {
    const levels = all.subarray(end, (end += length));
    return { levels, changes: changesOf(levels) };
  });
}

function pooledDickeyFuller(residuals: Residuals[], lags: number, skipped = lags): GramSchmidt {
  return stackedRegression(
    residuals.map(({ levels, changes }) => [
      ...Array.from({ length: lags }, (_, j) => changes.subarray(skipped - j - 1, changes.length - j - 1)),
      levels.subarray(skipped, changes.length),
      changes.subarray(skipped),
    ]),
  );
}

/** t = ρ √(Σẽ² / (RSS/ΣT)), where ẽ is the lagged residual net of its own unit's lagged changes. */
function rootTest(residuals: Residuals[], lags: number): { rho: number; t: number } {
  const { rss, lastRegressor } = pooledDickeyFuller(residuals, lags);
  const squares = totalOf(
    residuals,
    ({ levels, changes }) => dickeyFullerRegression(work, levels, changes, lags).lastRegressor.squares,
  );
  const variance = rss / totalOf(residuals, ({ changes }) => changes.length);
  return { rho: lastRegressor.coefficient, t: lastRegressor.coefficient * Math.sqrt(squares / variance) };
}

export const kaoStatistics: Statistics = (units, settings) => {
  const varianceWith = (bandwidth: (unit: UnitSeries) => number): number =>
    conditionalVariance(
      units.map((unit) => longRunCovariance(unit.centredChanges, bandwidth(unit))).reduce((a, b) => added(a, b)),
    ) / units.length;
  const shortRunVariance = varianceWith(() => 0);
  const longRunVariance = varianceWith((unit) => bandwidthOf(unit, settings));
  const ratio = shortRunVariance / longRunVariance;

  const residuals = withinResiduals(units);
  const lags = lagOrder(settings, (order, skipped) => pooledDickeyFuller(residuals, order, skipped));
  const [plain, augmented] = [rootTest(residuals, 0), rootTest(residuals, lags)];

  // With runs of equal length, `size` is √N and `unevenness` 1, as in the article.
  const [first, second, fourth] = [1, 2, 4].map((power) =>
    totalOf(residuals, ({ changes }) => changes.length ** power),
  );
  const size = first / Math.sqrt(second);
  const unevenness = (first ** 2 * fourth) / second ** 3;
  const ofRho = (r: number): number =>
    (Math.sqrt(second) * plain.rho + 3 * r * size) / Math.sqrt(3 + 7.2 * r * r * unevenness);
  const ofT = (t: number, r: number): number =>
    (t + Math.sqrt(1.5 * r) * size) / Math.sqrt(0.5 / r + 0.3 * r * unevenness);
  return {
    values: {
      adf: augmented.t,
      'df-rho': plain.rho,
      'df-t': plain.t,
      'unadjusted-rho': plain.rho,
      'unadjusted-t': plain.t,
    },
    statistics: {
      adf: ofT(augmented.t, ratio),
      'df-rho': ofRho(ratio),
      'df-t': ofT(plain.t, ratio),
      'unadjusted-rho': ofRho(1),
      'unadjusted-t': ofT(plain.t, 1),
    },
    stats: { lags, shortRunVariance, longRunVariance },
  };
};
