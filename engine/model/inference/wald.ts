import { Refusal } from '../../base/refusal.ts';
import { triangularFactor } from '../../numerics/passes/blocks.ts';
import { chiSquareTail, fTail } from '../../numerics/distributions/tails.ts';
import { symmetricEigen } from '../../numerics/algebra/eigen.ts';
import {
  inner,
  invertUpper,
  multiply,
  multiplyVector,
  sandwich,
  transpose,
  type Matrix,
} from '../../numerics/algebra/matrix.ts';
import { independentColumns } from '../../numerics/algebra/qr.ts';
import type { Covariance } from '../covariance/declaration.ts';
import { requireCovariances } from '../covariance/entries.ts';

/** matrix b = values */
export interface Restrictions {
  matrix: Matrix;
  values: number[];
}

export interface Statistic {
  distribution: 'F' | 'chi-square' | 't' | 'normal' | 'other';
  /** What a statistic of no usual distribution is called: "Largest VIF". */
  symbol?: string;
  /** NaN, which JSON writes as null, where there are only estimates. */
  statistic: number;
  df?: number[];
  pValue?: number;
  /** Set where a table gives only a bound: the true p-value is below or above `pValue`. */
  pValueBound?: '<' | '>';
}

export function chiSquareStatistic(statistic: number, df: number): Statistic {
  return { distribution: 'chi-square', statistic, df: [df], pValue: chiSquareTail(statistic, df) };
}

export function fStatistic(statistic: number, df1: number, df2: number): Statistic {
  return { distribution: 'F', statistic, df: [df1, df2], pValue: fTail(statistic, df1, df2) };
}

/** That the coefficients at `positions`, of `count` in all, are zero. */
export function zeroRestrictions(positions: readonly number[], count: number): Restrictions {
  return {
    matrix: positions.map((j) => Array.from({ length: count }, (_, i) => Number(i === j))),
    values: positions.map(() => 0),
  };
}

/** (Rb - r)'(R V R')^-1 (Rb - r). The restrictions are made orthonormal first, so the scales of regressors do not matter. */
export function waldQuadratic(
  estimates: readonly number[],
  covariance: Covariance,
  { matrix, values }: Restrictions,
): number {
  requireCovariances(covariance, matrix);
  const { root, middle } = covariance;
  const contrasts = multiply(matrix, root);
  const triangle = triangularFactor(root.length, matrix.length, (column, from, to, block) =>
    block.set(contrasts[column].slice(from, to)),
  );
  const thresholds = contrasts.map((row) => 1e-13 * Math.sqrt(inner(row, row)));
  if (independentColumns(triangle, thresholds).length < matrix.length) {
    throw new Refusal(
      'singular',
      'The restrictions are singular: one is redundant, contradicts the others or has no coefficient. Remove it.',
    );
  }
  const whitening = transpose(invertUpper(triangle));
  const gaps = multiplyVector(
    whitening,
    multiplyVector(matrix, estimates).map((value, i) => value - values[i]),
  );
  const { values: variances, vectors } = symmetricEigen(sandwich(multiply(whitening, contrasts), middle));
  const largest = Math.max(variances[variances.length - 1], ...middle.map((row, i) => row[i]));
  if (!(variances[0] > 1e-12 * largest)) {
    throw new Refusal(
      'singular',
      'The covariance of the restrictions is singular, as when there are too few clusters for so many restrictions. Test fewer at once.',
    );
  }
  return vectors.reduce((total, vector, i) => total + inner(vector, gaps) ** 2 / variances[i], 0);
}

/** An F test where the covariance has a t distribution, else a chi-square test. */
export function waldTest(estimates: readonly number[], covariance: Covariance, restrictions: Restrictions): Statistic {
  const count = restrictions.matrix.length;
  const quadratic = waldQuadratic(estimates, covariance, restrictions);
  const eta = covariance.dfOfContrasts?.(restrictions.matrix);
  if (eta === undefined) {
    return covariance.df === Infinity
      ? chiSquareStatistic(quadratic, count)
      : fStatistic(quadratic / count, count, covariance.df);
  }
  const df = eta - count + 1;
  if (!(df > 0))
    throw new Refusal('singular', 'There are too few clusters for so many restrictions. Test fewer at once.');
  return fStatistic((quadratic * df) / (eta * count), count, df);
}
