// The statistics by which a GMM model is judged.
import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { laggedPositions } from '../../data/sample.ts';
import { chiSquareStatistic, type Statistic } from '../../model/inference/wald.ts';
import { inner, multiplyVector, type Matrix } from '../../numerics/algebra/matrix.ts';
import { dot, gather } from '../../numerics/algebra/vectors.ts';
import { errorVariance, varianceOf, type Gmm } from './estimation.ts';

export const surplusOf = ({ first, regressors }: Gmm): number => first.kept.length - regressors.length;

/** Hansen's statistic cannot exceed the number of clusters, so as the instruments near it the test stops rejecting (Bowsher 2002). */
export const isOverfitted = (gmm: Gmm): boolean =>
  Boolean(gmm.second?.singular) || gmm.first.kept.length > 0.6 * gmm.clusters.count;

export function overidentification(gmm: Gmm, kind: 'sargan' | 'hansen'): Statistic {
  const { first, second } = gmm;
  if (surplusOf(gmm) === 0)
    throw new Refusal(
      'not-overidentified',
      'The model is exactly identified, so its instruments cannot be tested. Add instruments.',
    );
  if (kind === 'sargan') return chiSquareStatistic(first.criterion / errorVariance(gmm, first).sigma2, surplusOf(gmm));
  if (!second) throw new Refusal('too-few-units', 'There are too few units for Hansen’s test. Use Sargan’s.');
  return chiSquareStatistic(second.criterion, surplusOf(gmm));
}

/** By rows of the sample: whether it has a difference, and that of the residuals (else 0). */
interface Differences {
  exists: Uint8Array;
  residuals: Float64Array;
}

const knownDifferences = new WeakMap<Gmm, Differences>();

function addChanges(target: Float64Array, factor: number, values: Float64Array, exists: Uint8Array): void {
  for (let i = 1; i < values.length; i++) if (exists[i]) target[i] += factor * (values[i] - values[i - 1]);
}

/** `weights` is 0 at a row without a difference. */
function dotOfChanges(values: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let i = 1; i < values.length; i++) total += weights[i] * (values[i] - values[i - 1]);
  return total;
}

function differencesOf({ instruments, levels, last }: Gmm): Differences {
  const { sample, isTransformed, byDeviations } = instruments.equations;
  const exists = byDeviations
    ? Uint8Array.from(laggedPositions(sample), (earlier) => Number(earlier >= 0))
    : isTransformed;
  const residuals = new Float64Array(sample.size);
  levels.forEach((values, j) => addChanges(residuals, j === 0 ? 1 : -last.estimates[j - 1], values, exists));
  return { exists, residuals };
}

function laggedResiduals({ exists, residuals }: Differences, earlier: Int32Array): Float64Array {
  const lagged = new Float64Array(residuals.length);
  for (let i = 0; i < lagged.length; i++) if (exists[i] && earlier[i] >= 0) lagged[i] = residuals[earlier[i]];
  return lagged;
}

/** The variance of the statistic's numerator, and the sums of the instruments that give its covariance with the estimates. */
function spreadOf(
  gmm: Gmm,
  lagged: Float64Array,
  residuals: Float64Array,
  assumesEqualVariances: boolean,
): [number, number[]] {
  const { instruments } = gmm;
  const { sample, rows, transformed } = instruments.equations;
  if (!assumesEqualVariances) {
    const products = groupSums(lagged, gmm.clusters, residuals);
    return [dot(products, products), instruments.sums([{ values: gmm.last.residuals, factors: products }])[0]];
  }
  const [previous, { sigma2 }] = [laggedPositions(sample), errorVariance(gmm, gmm.first)];
  const smoothed = lagged.map(
    (value, i) =>
      sigma2 * (2 * value - (previous[i] >= 0 ? lagged[i - 1] : 0) - (previous[i + 1] === i ? lagged[i + 1] : 0)),
  );
  return [dot(lagged, smoothed), instruments.sums([{ values: gather(smoothed, rows).fill(0, transformed) }])[0]];
}

/** Arellano and Bond's z for differenced residuals `order` periods apart; NaN if there are none. */
export function autocorrelation(gmm: Gmm, isRobust: boolean, ownVariance: Matrix, order: number): number {
  const { instruments, first, last, options } = gmm;
  const { sample, byDeviations } = instruments.equations;
  const differences = knownDifferences.get(gmm) ?? differencesOf(gmm);
  knownDifferences.set(gmm, differences);
  const lagged = laggedResiduals(differences, laggedPositions(sample, order));
  const slopes = gmm.levels.slice(1).map((values) => dotOfChanges(values, lagged));
  const isClassical = !isRobust && last === first;
  const assumesEqualVariances = isClassical && !byDeviations && options.firstStep !== 'identity';
  const variance = isClassical && !assumesEqualVariances ? varianceOf(gmm, true) : ownVariance;
  const [spread, sums] = spreadOf(gmm, lagged, differences.residuals, assumesEqualVariances);
  const correction =
    inner(slopes, multiplyVector(variance, slopes)) - 2 * inner(slopes, multiplyVector(last.projection, sums));
  return dot(lagged, differences.residuals) / Math.sqrt(spread + correction);
}
