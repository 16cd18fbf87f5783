// Tests of the instruments beyond those that identification needs.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { leastSquares } from '../../numerics/algebra/least-squares.ts';
import { inner, multiplyVector, transpose } from '../../numerics/algebra/matrix.ts';
import { product } from '../../numerics/algebra/vectors.ts';
import type { Regression } from '../fitting/regression.ts';
import type { Span } from './span.ts';
import { chiSquareStatistic, type Statistic } from '../inference/wald.ts';

export function isOveridentified({ span, regressors }: Regression): boolean {
  return span !== undefined && span.rank > regressors.length;
}

function testable(given: Regression | undefined): Regression & { span: Span } {
  const regression = given?.twoStages ?? given;
  if (!regression?.span || !isOveridentified(regression)) {
    const message =
      'The model is exactly identified, so its instruments cannot be tested. That takes more instruments than endogenous regressors.';
    throw new Refusal('nothing-to-test', message);
  }
  const { span, rss, nobs, data } = regression;
  if (rss > data.outcome.noise ** 2 * nobs) return { ...regression, span };
  throw new Refusal('nothing-to-test', 'The fit is exact, so there are no residuals to test the instruments with.');
}

export function sarganStatistic(regression: Regression | undefined): Statistic {
  const { span, residuals, rss, dfResidual, regressors } = testable(regression);
  const moments = span.coordinates(residuals);
  const statistic = ((dfResidual + regressors.length) * inner(moments, moments)) / rss;
  return chiSquareStatistic(statistic, span.rank - regressors.length);
}

/** The criterion of two-step GMM at its minimum, with the moments clustered by unit. */
export function hansenStatistic(regression: Regression | undefined): Statistic {
  const { span, residuals, rss, nobs, data, basis, regressors } = testable(regression);
  const areMeans = nobs < data.sample.size;
  const moments = areMeans
    ? span.byRow.map((column) => product(column, residuals))
    : span.unitMoments(residuals, data.sample.units);
  const clusters = moments[0].length;
  const noise = 1e-9 * Math.sqrt(rss / nobs / clusters);
  const { kept, root } = leastSquares(
    new Float64Array(clusters),
    moments.map((values) => ({ values, noise })),
  );
  if (kept.length < span.rank) {
    const message = `The covariance of the moments is singular (${counted(span.rank, 'instrument')}, ${counted(clusters, 'unit')}). Use fewer instruments, or the Sargan test.`;
    throw new Refusal('singular', message);
  }
  const whitening = transpose(root);
  const whitened = (values: Float64Array): Float64Array =>
    Float64Array.from(multiplyVector(whitening, span.coordinates(values)));
  const directions = basis().map((column) => ({ values: whitened(column), noise: 0 }));
  return chiSquareStatistic(leastSquares(whitened(residuals), directions).rss, span.rank - regressors.length);
}
