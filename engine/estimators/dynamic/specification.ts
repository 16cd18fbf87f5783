// The statistics by which a GMM model is judged.
import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { laggedPositions } from '../../data/sample.ts';
import { chiSquareStatistic, type Statistic } from '../../model/wald.ts';
import { inner, multiplyVector, type Matrix } from '../../numerics/matrix.ts';
import { combine, dot, product } from '../../numerics/vectors.ts';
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

/** Arellano and Bond's z for differenced residuals `order` periods apart; NaN if there are none. */
export function autocorrelation(gmm: Gmm, isRobust: boolean, ownVariance: Matrix, order: number): number {
  const { instruments, levels, clusters, byEquation, first, last, options } = gmm;
  const { sample, rows, isLevel, byDeviations, count } = instruments.equations;
  const previous = laggedPositions(sample);
  const hasDifference = new Uint8Array(sample.size);
  if (byDeviations) previous.forEach((position, i) => (hasDifference[i] = Number(position >= 0)));
  else for (let e = 0; e < count; e++) hasDifference[rows[e]] |= 1 - isLevel[e];
  const differenced = (values: Float64Array): Float64Array =>
    values.map((value, i) => (hasDifference[i] ? value - values[i - 1] : 0));
  const residuals = differenced(combine(levels, [1, ...last.estimates.map((b) => -b)], sample.size));
  const earlier = laggedPositions(sample, order);
  const lagged = residuals.map((_, i) => (hasDifference[i] && earlier[i] >= 0 ? residuals[earlier[i]] : 0));
  const slopes = levels.slice(1).map((values) => dot(differenced(values), lagged));
  const isClassical = !isRobust && last === first;
  const assumesEqualVariances = isClassical && !byDeviations && options.firstStep !== 'identity';
  const variance = isClassical && !assumesEqualVariances ? varianceOf(gmm, true) : ownVariance;
  const weights = new Float64Array(count);
  let spread: number;
  if (assumesEqualVariances) {
    const { sigma2 } = errorVariance(gmm, first);
    const smoothed = lagged.map(
      (value, i) =>
        sigma2 * (2 * value - (previous[i] >= 0 ? lagged[i - 1] : 0) - (previous[i + 1] === i ? lagged[i + 1] : 0)),
    );
    for (let e = 0; e < count; e++) weights[e] = isLevel[e] ? 0 : smoothed[rows[e]];
    spread = dot(lagged, smoothed);
  } else {
    const products = groupSums(product(lagged, residuals), clusters);
    for (let e = 0; e < count; e++) weights[e] = last.residuals[e] * products[byEquation.codes[e]];
    spread = dot(products, products);
  }
  const correction =
    inner(slopes, multiplyVector(variance, slopes)) -
    2 * inner(slopes, multiplyVector(last.projection, instruments.sums(weights)));
  return dot(lagged, residuals) / Math.sqrt(spread + correction);
}
