// The statistics by which a GMM model is judged.
import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { laggedPositions } from '../../data/sample.ts';
import { chiSquareStatistic, type Statistic } from '../../model/wald.ts';
import { inner, multiplyVector, type Matrix } from '../../numerics/matrix.ts';
import { combine, dot, gather, product } from '../../numerics/vectors.ts';
import { errorVariance, varianceOf, type Gmm } from './estimation.ts';

export const surplusOf = ({ first, regressors }: Gmm): number => first.kept.length - regressors.length;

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

interface Differences {
  /** By rows of the sample: whether it has a difference, and that of the residuals and of each regressor (else 0). */
  exists: Uint8Array;
  residuals: Float64Array;
  regressors: Float64Array[];
}

const knownDifferences = new WeakMap<Gmm, Differences>();

function differenced(values: Float64Array, exists: Uint8Array): Float64Array {
  const changes = new Float64Array(values.length);
  for (let i = 1; i < values.length; i++) if (exists[i]) changes[i] = values[i] - values[i - 1];
  return changes;
}

function differencesOf({ instruments, levels, last }: Gmm): Differences {
  const { sample, rows, isLevel, byDeviations, count } = instruments.equations;
  const exists = new Uint8Array(sample.size);
  if (byDeviations) laggedPositions(sample).forEach((position, i) => (exists[i] = Number(position >= 0)));
  else for (let e = 0; e < count; e++) exists[rows[e]] |= 1 - isLevel[e];
  const [outcome, ...regressors] = levels.map((values) => differenced(values, exists));
  return {
    exists,
    regressors,
    residuals: combine([outcome, ...regressors], [1, ...last.estimates.map((b) => -b)], sample.size),
  };
}

function laggedResiduals({ exists, residuals }: Differences, earlier: Int32Array): Float64Array {
  const lagged = new Float64Array(residuals.length);
  for (let i = 0; i < lagged.length; i++) if (exists[i] && earlier[i] >= 0) lagged[i] = residuals[earlier[i]];
  return lagged;
}

/** The variance of the statistic's numerator, and what the instruments must sum for its covariance with the estimates. */
function spreadOf(
  gmm: Gmm,
  lagged: Float64Array,
  residuals: Float64Array,
  assumesEqualVariances: boolean,
): [number, Float64Array] {
  const { sample, rows, isLevel } = gmm.instruments.equations;
  if (!assumesEqualVariances) {
    const products = groupSums(lagged, gmm.clusters, residuals);
    return [dot(products, products), product(gmm.last.residuals, gather(products, gmm.byEquation.codes))];
  }
  const [previous, { sigma2 }] = [laggedPositions(sample), errorVariance(gmm, gmm.first)];
  const smoothed = lagged.map(
    (value, i) =>
      sigma2 * (2 * value - (previous[i] >= 0 ? lagged[i - 1] : 0) - (previous[i + 1] === i ? lagged[i + 1] : 0)),
  );
  return [dot(lagged, smoothed), gather(smoothed, rows).map((value, e) => (isLevel[e] ? 0 : value))];
}

/** Arellano and Bond's z for differenced residuals `order` periods apart; NaN if there are none. */
export function autocorrelation(gmm: Gmm, isRobust: boolean, ownVariance: Matrix, order: number): number {
  const { instruments, first, last, options } = gmm;
  const { sample, byDeviations } = instruments.equations;
  const differences = knownDifferences.get(gmm) ?? differencesOf(gmm);
  knownDifferences.set(gmm, differences);
  const lagged = laggedResiduals(differences, laggedPositions(sample, order));
  const slopes = differences.regressors.map((values) => dot(values, lagged));
  const isClassical = !isRobust && last === first;
  const assumesEqualVariances = isClassical && !byDeviations && options.firstStep !== 'identity';
  const variance = isClassical && !assumesEqualVariances ? varianceOf(gmm, true) : ownVariance;
  const [spread, weights] = spreadOf(gmm, lagged, differences.residuals, assumesEqualVariances);
  const correction =
    inner(slopes, multiplyVector(variance, slopes)) -
    2 * inner(slopes, multiplyVector(last.projection, instruments.sums(weights)));
  return dot(lagged, differences.residuals) / Math.sqrt(spread + correction);
}
