// jStat's upper tails are 1 − cdf: 0 beyond z = 8.5, and good to five digits for F. So the tails are ours.
import jStat from 'jstat';
import { findRoot } from '../optimisation/line-search.ts';
import { incompleteBeta, upperGamma } from './special.ts';

/** P(X > x) for chi-square. */
export function chiSquareTail(x: number, df: number): number {
  return upperGamma(df / 2, x / 2);
}

/** P(Z > z) for the standard normal. */
export function normalTail(z: number): number {
  const half = chiSquareTail(z * z, 1) / 2;
  return z > 0 ? half : 1 - half;
}

/** P(F > f). */
export function fTail(f: number, df1: number, df2: number): number {
  if (f <= 0 || f === Infinity) return f <= 0 ? 1 : 0;
  const total = df2 + df1 * f;
  return incompleteBeta(df2 / 2, df1 / 2, df2 / total, (df1 * f) / total);
}

/** P(|T| > |t|) for Student's t; `df` of Infinity is the normal. */
export function twoSidedTail(t: number, df: number): number {
  return df === Infinity ? chiSquareTail(t * t, 1) : fTail(t * t, 1, df);
}

const knownCritical = new Map<string, number>();

/** The t with `twoSidedTail(t, df)` equal to `alpha`. */
export function criticalValue(alpha: number, df: number): number {
  const known = knownCritical.get(`${alpha} ${df}`);
  if (known !== undefined) return known;
  if (knownCritical.size > 10_000) knownCritical.clear();
  // No t quantile is below the normal one, so jStat's figure, less a margin for its error, starts the bracket.
  let low = 0.99 * jStat.normal.inv(1 - alpha / 2, 0, 1);
  let high = 2 * low;
  const excess = (t: number): number => Math.log(twoSidedTail(t, df) / alpha);
  while (excess(high) > 0) [low, high] = [high, 2 * high];
  const critical = findRoot(excess, low, high);
  knownCritical.set(`${alpha} ${df}`, critical);
  return critical;
}

/** For drawing. Likelihoods have their own, in logarithms. */
export const normalDensity = (x: number, mean = 0, deviation = 1): number => jStat.normal.pdf(x, mean, deviation);
