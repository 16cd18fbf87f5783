// The split of a variable into what differs between units and what changes within them.
import type { Grouping } from '../data/grouping.ts';
import { mean, range, sumOfSquares } from '../numerics/algebra/vectors.ts';

export const VARIATIONS = { overall: 'Overall', within: 'Within units', between: 'Between units' };

export type Variation = keyof typeof VARIATIONS;

/** Rows are in order of unit. Measuring from a unit's first value makes the mean of a constant exact. */
export function unitMeans(values: Float64Array, { sizes }: Grouping): Float64Array {
  const means = new Float64Array(sizes.length);
  for (let unit = 0, start = 0; unit < sizes.length; start += sizes[unit++]) {
    let excess = 0;
    for (let i = start + 1; i < start + sizes[unit]; i++) excess += values[i] - values[start];
    means[unit] = values[start] + excess / sizes[unit];
  }
  return means;
}

export interface Spread {
  sd: number;
  min: number;
  max: number;
}

export function spreadOf(values: Float64Array): Spread {
  const { min, max } = range(values);
  const squares = min === max ? 0 : sumOfSquares(values, mean(values));
  return { sd: values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : NaN, min, max };
}

/** Sums of squares and products about the means. */
export interface Products {
  xx: number;
  yy: number;
  xy: number;
  /** Rows; for the between part, units. */
  n: number;
}

export type PairVariation = Record<Variation, Products>;

/** Sums that are this small beside the overall ones are rounding error. */
const NEGLIGIBLE = 1e-20;

/** Adds a group of `size` values whose mean is (x, y), by Welford's update. */
function include(sums: Products & { x: number; y: number }, x: number, y: number, size: number): void {
  const [dx, dy] = [x - sums.x, y - sums.y];
  const share = size / (sums.n + size);
  const weight = sums.n * share;
  sums.xx += weight * dx * dx;
  sums.yy += weight * dy * dy;
  sums.xy += weight * dx * dy;
  sums.x += share * dx;
  sums.y += share * dy;
  sums.n += size;
}

function denoised({ xx, yy, xy, n }: Products, overall: Products): Products {
  const [hasX, hasY] = [xx / n > (NEGLIGIBLE * overall.xx) / overall.n, yy / n > (NEGLIGIBLE * overall.yy) / overall.n];
  return { xx: hasX ? xx : 0, yy: hasY ? yy : 0, xy: hasX && hasY ? xy : 0, n };
}

/** In one pass over the rows where both have a value. Rows are in order of unit. */
export function pairVariation(x: Float64Array, y: Float64Array, { sizes }: Grouping): PairVariation {
  const [byRow, byUnit] = [0, 0].map(() => ({ xx: 0, yy: 0, xy: 0, n: 0, x: 0, y: 0 }));
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (let unit = 0, i = 0; unit < sizes.length; unit++) {
    let first = -1;
    let n = 0;
    let sumX = 0;
    let sumY = 0;
    for (const end = i + sizes[unit]; i < end; i++) {
      if (!Number.isFinite(x[i]) || !Number.isFinite(y[i])) continue;
      if (n++ === 0) first = i;
      const dx = x[i] - x[first];
      const dy = y[i] - y[first];
      sumX += dx;
      sumY += dy;
      xx += dx * dx;
      yy += dy * dy;
      xy += dx * dy;
    }
    if (n === 0) continue;
    xx -= (sumX * sumX) / n;
    yy -= (sumY * sumY) / n;
    xy -= (sumX * sumY) / n;
    include(byRow, x[first] + sumX / n, y[first] + sumY / n, n);
    include(byUnit, x[first] + sumX / n, y[first] + sumY / n, 1);
  }
  const overall = { xx: xx + byRow.xx, yy: yy + byRow.yy, xy: xy + byRow.xy, n: byRow.n };
  return { overall, within: denoised({ xx, yy, xy, n: byRow.n }, overall), between: denoised(byUnit, overall) };
}

/** NaN if either side does not vary. */
export function correlationOf({ xx, yy, xy }: Products): number {
  return xx > 0 && yy > 0 ? Math.max(-1, Math.min(1, xy / Math.sqrt(xx) / Math.sqrt(yy))) : NaN;
}
