// Bartlett-weighted sums of the autocovariances of a vector series (Newey and West 1987). Nothing is centred here.
import { tabulate, type Matrix, added, transpose } from '../algebra/matrix.ts';
import { crossProduct } from '../algebra/vectors.ts';

/** Newey and West's (1994) rule for a series of this length. */
export const usualBandwidth = (length: number): number => Math.floor(4 * (length / 100) ** (2 / 9));

const bartlettWeight = (lag: number, bandwidth: number): number => 1 - lag / (bandwidth + 1);

/** Σ_t earlier[t − lag] later[t] */
function laggedProduct(earlier: Float64Array, later: Float64Array, lag: number): number {
  let total = 0;
  for (let t = lag; t < later.length; t++) total += earlier[t - lag] * later[t];
  return total;
}

/** Σ_{j=1..K} (1 − j/(K+1)) Σ_t earlier[t − j] later[t] */
function weightedProducts(earlier: Float64Array, later: Float64Array, bandwidth: number): number {
  let total = 0;
  for (let lag = 1; lag <= Math.min(bandwidth, later.length); lag++)
    total += bartlettWeight(lag, bandwidth) * laggedProduct(earlier, later, lag);
  return total;
}

/** Λ = Γ₀ + Σ (1 − j/(K+1)) Γⱼ, where the row's series is the earlier of the two. */
export function oneSidedCovariance(series: readonly Float64Array[], bandwidth: number): Matrix {
  const entry = (a: Float64Array, b: Float64Array): number =>
    (laggedProduct(a, b, 0) + weightedProducts(a, b, bandwidth)) / a.length;
  return tabulate(series.length, series.length, (i, j) => entry(series[i], series[j]));
}

/** The long-run covariance of two series. With a bandwidth of 0 it is their mean product. */
export function longRunProduct(a: Float64Array, b: Float64Array, bandwidth: number): number {
  const forwards = weightedProducts(a, b, bandwidth);
  const backwards = a === b ? forwards : weightedProducts(b, a, bandwidth);
  return (laggedProduct(a, b, 0) + forwards + backwards) / a.length;
}

export const longRunVariance = (series: Float64Array, bandwidth: number): number =>
  longRunProduct(series, series, bandwidth);

/** Ω = Λ + Λ′ − Γ₀ */
export function longRunCovariance(series: readonly Float64Array[], bandwidth: number): Matrix {
  const lower = series.map((a, i) => series.slice(0, i + 1).map((b) => longRunProduct(a, b, bandwidth)));
  return tabulate(series.length, series.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
}

/** M₁₁ − M₁ₓ Mₓₓ⁻¹ Mₓ₁: what the other series leave of the first one's variance. One that adds nothing is passed over. */
export function conditionalVariance(covariance: Matrix): number {
  const rest = covariance.map((row) => [...row]);
  for (let pivot = rest.length - 1; pivot > 0; pivot--) {
    if (!(rest[pivot][pivot] > 1e-14 * covariance[pivot][pivot])) continue;
    for (let i = 0; i < pivot; i++)
      for (let j = 0; j < pivot; j++) rest[i][j] -= (rest[i][pivot] * rest[pivot][j]) / rest[pivot][pivot];
  }
  return rest[0][0];
}

export interface Kernel {
  lags: number;
  kernel: 'bartlett' | 'uniform';
}

/** The same sum, undivided, over many series that may have gaps. Rows are ordered by series, and within it by place. */
export function laggedMeat(
  scores: Float64Array[],
  series: Int32Array,
  places: Int32Array,
  { lags, kernel }: Kernel,
): Matrix {
  const histories = scores.map((column) =>
    column.map((own, i) => {
      let total = own / 2;
      for (let j = i - 1; j >= 0 && series[j] === series[i] && places[i] - places[j] <= lags; j--) {
        total += column[j] * (kernel === 'uniform' ? 1 : bartlettWeight(places[i] - places[j], lags));
      }
      return total;
    }),
  );
  const half = crossProduct(scores, histories);
  return added(half, transpose(half));
}
