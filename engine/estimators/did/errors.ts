import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { runStarts } from '../../data/grouping.ts';
import type { Covariance, CovarianceSpec } from '../../model/covariance/declaration.ts';
import { ownCovariance, regressionCovariance } from '../../model/covariance/index.ts';
import { describeClusters, unitClusters } from '../../model/covariance/own-clusters.ts';
import type { Design } from '../../model/design/design.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { waldTest, type Statistic } from '../../model/inference/wald.ts';
import type { Matrix } from '../../numerics/algebra/matrix.ts';
import { centredSumOfSquares, crossProduct, gatherCodes } from '../../numerics/algebra/vectors.ts';

/** From each estimate's influence, summed by unit. */
export function influenceCovariance(
  { dataset, sample, outcome }: Design,
  influences: Float64Array[],
  spec: CovarianceSpec,
): Covariance {
  if (spec.type !== 'cluster' || !['stata', 'none'].includes(String(spec.adjust))) {
    const remedies = [{ label: 'Cluster by unit', set: { vcov: { type: 'cluster' } } }];
    throw new Refusal('invalid-option', 'This method has clustered errors only, without a small-sample correction.', {
      field: 'vcov.type',
      remedies,
    });
  }
  const clusters = unitClusters(dataset, sample, spec.by);
  const ofUnits = {
    ...clusters,
    codes: gatherCodes(clusters.codes, runStarts(sample.units)?.subarray(0, -1) ?? new Int32Array()),
  };
  return ownCovariance(crossProduct(influences.map((values) => groupSums(values, ofUnits))), Infinity, {
    ...describeClusters([clusters], 'with no small-sample correction'),
    yardstick: influences.map(() => centredSumOfSquares(outcome.values) / sample.size ** 2),
    spec,
  });
}

/** That each row of `contrasts` times the estimates is zero. */
export function testOfLeads(estimates: number[], covariance: Covariance, contrasts: Matrix): Statistic {
  if (contrasts.length === 0)
    throw new Refusal(
      'too-few-periods',
      'There is no period before treatment to test, besides the reference. Use more periods, or a wider window.',
    );
  return waldTest(estimates, covariance, { matrix: contrasts, values: contrasts.map(() => 0) });
}

export const testInRegression = (regression: Regression, vcov: CovarianceSpec, contrasts: Matrix): Statistic =>
  testOfLeads(regression.coefficients, regressionCovariance(regression, vcov), contrasts);
