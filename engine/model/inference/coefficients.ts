import { criticalValue, twoSidedTail } from '../../numerics/distributions/tails.ts';
import type { ModelCovariance, Covariance } from '../covariance/declaration.ts';
import { NEGLIGIBLE_VARIANCE, variancesOf } from '../covariance/entries.ts';
import { diagonal, inner, multiplyVector, transpose } from '../../numerics/algebra/matrix.ts';

export interface Coefficient {
  term: string;
  estimate: number;
  /** NaN, which JSON writes as null, for a parameter that has none. */
  stdError: number;
  /** Left out, with what follows, for a coefficient that restrictions fix. */
  statistic?: number;
  pValue?: number;
  ciLow?: number;
  ciHigh?: number;
  /** The ends of a simultaneous band, where one was asked for. */
  bandLow?: number;
  bandHigh?: number;
  /** The heading under which a table lists it. */
  block?: string;
  /** Set for a parameter that tables of estimates leave out. */
  isUnlisted?: boolean;
  leads?: boolean;
  /** Only where it differs between coefficients. */
  df?: number;
  /** For a row that is a combination of the model's coefficients: their weights. */
  contrast?: number[];
}

const ALPHA = 0.05;

/** Makes rows with a two-sided test of zero and a 95% interval. `df` of Infinity is the normal distribution. */
export function inferenceWith(df: number): (term: string, estimate: number, stdError: number) => Coefficient {
  const critical = criticalValue(ALPHA, df);
  return (term, estimate, stdError) => {
    if (!(stdError > 0)) return { term, estimate, stdError };
    // No data give an estimate to twelve digits, so such an error is what rounding leaves of zero.
    if (stdError < 1e-12 * Math.abs(estimate)) return { term, estimate, stdError: NaN };
    const statistic = estimate / stdError;
    const margin = critical * stdError;
    return {
      term,
      estimate,
      stdError,
      statistic,
      pValue: twoSidedTail(statistic, df),
      ciLow: estimate - margin,
      ciHigh: estimate + margin,
    };
  };
}

export function coefficientRows(
  terms: readonly string[],
  estimates: readonly number[],
  covariance: ModelCovariance,
): Coefficient[] {
  const { dfByTerm, dfOfContrasts, yardstick } = covariance;
  const variances = variancesOf(covariance);
  const common = inferenceWith(covariance.df);
  // A critical value takes an iteration, and many terms share their degrees of freedom.
  const byDf = new Map<number, typeof common>();
  return terms.map((term, j) => {
    const stdError = Math.sqrt(Math.max(0, variances[j]));
    if (yardstick && variances[j] < NEGLIGIBLE_VARIANCE * yardstick[j]) return common(term, estimates[j], NaN);
    const df = dfByTerm?.[j] ?? dfOfContrasts?.([terms.map((_, i) => Number(i === j))]);
    if (df === undefined) return common(term, estimates[j], stdError);
    const infer = byDf.get(df) ?? inferenceWith(df);
    byDf.set(df, infer);
    return { ...infer(term, estimates[j], stdError), df };
  });
}

/** c′b with its error, and the degrees of freedom of its t. A variance that is only rounding error gives an error of 0. */
export function contrastOf(
  estimates: readonly number[],
  covariance: Covariance,
  contrast: number[],
): { estimate: number; stdError: number; df: number } {
  const { root, middle, df, dfOfContrasts } = covariance;
  const rotated = multiplyVector(transpose(root), contrast);
  const variance = inner(rotated, multiplyVector(middle, rotated));
  const hasError = variance > NEGLIGIBLE_VARIANCE * Math.max(...diagonal(middle)) * inner(rotated, rotated);
  return {
    estimate: inner(contrast, estimates),
    stdError: hasError ? Math.sqrt(variance) : 0,
    df: (hasError && dfOfContrasts?.([contrast])) || df,
  };
}
