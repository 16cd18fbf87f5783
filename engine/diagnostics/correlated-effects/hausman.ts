import { Refusal } from '../../base/refusal.ts';
import { covarianceOf } from '../../model/covariance/index.ts';
import { INTERCEPT } from '../../model/terms.ts';
import { chiSquareStatistic } from '../../model/wald.ts';
import { symmetricEigen } from '../../numerics/eigen.ts';
import {
  added,
  cholesky,
  inner,
  invertUpper,
  multiplyVector,
  sandwich,
  submatrix,
  transpose,
} from '../../numerics/matrix.ts';
import { definePairTest } from '../declaration.ts';

export const hausman = definePairTest({
  id: 'hausman',
  label: 'Hausman test',
  group: 'Correlated effects',
  help: 'Compares a consistent estimator with one that is efficient if the effects are uncorrelated with the regressors.',
  citation: 'Hausman (1978)',
  roles: ['Consistent', 'Efficient'],
  options: {},
  run(models) {
    const [first, second] = models.map(({ fit }) => fit);
    const common = first.terms.filter((term) => term !== INTERCEPT && second.terms.includes(term));
    if (common.length === 0) throw new Refusal('nothing-to-test', 'The two models have no slope in common.');
    const [a, b] = [first, second].map((fit) => {
      const positions = common.map((term) => fit.terms.indexOf(term));
      return {
        estimates: positions.map((j) => fit.estimates[j]),
        variance: submatrix(covarianceOf(fit, { type: 'classical' }).matrix, positions),
      };
    });
    const lower = cholesky(a.variance);
    if (!lower) throw new Refusal('singular', 'The first model’s covariance is singular.');
    const whitening = transpose(invertUpper(transpose(lower)));
    const gap = multiplyVector(
      whitening,
      a.estimates.map((estimate, j) => estimate - b.estimates[j]),
    );
    const { values, vectors } = symmetricEigen(sandwich(whitening, added(a.variance, b.variance, -1)));
    const kept = values.flatMap((value, j) => (Math.abs(value) > 1e-8 ? [inner(vectors[j], gap) ** 2 / value] : []));
    return {
      ...chiSquareStatistic(
        kept.reduce((total, part) => total + part, 0),
        kept.length,
      ),
      hypothesis: 'The effects are uncorrelated with the regressors.',
      verdicts: {
        rejected: 'The estimates differ systematically: prefer the consistent model.',
        retained: 'There is no evidence against the efficient model.',
      },
      warnings:
        values[0] < -1e-8
          ? ['The difference of the covariances is not positive definite, so the test is unreliable.']
          : [],
    };
  },
});
