// When a Wald test with clustered errors cannot be trusted.
import { counted } from '../base/wording.ts';
import { effectiveClusters, fewnessOf } from '../model/covariance/concentration.ts';
import type { ModelCovariance } from '../model/covariance/declaration.ts';
import type { FittedModel } from '../model/fit.ts';
import type { Matrix } from '../numerics/matrix.ts';

export const CLUSTERS_A_RESTRICTION = 12;

/** The covariance of many restrictions is estimated too roughly from few clusters, unless CR2's degrees of freedom allow for that. */
export function manyRestrictionsDoubt({ groups = [] }: ModelCovariance, restrictions: number): string | false {
  const few = groups.find(
    ({ grouping, isCorrected }) => !isCorrected && grouping.count < CLUSTERS_A_RESTRICTION * restrictions,
  );
  if (!few || restrictions === 1) return false;
  const counts = `${counted(restrictions, 'restriction')} on ${counted(few.grouping.count, few.noun)}`;
  return `With ${counts}, this test rejects a true null hypothesis too often. Test fewer at once or, in a regression, cluster with the correction CR2.`;
}

/** `contrasts` are the rows of the hypothesis, over the model's coefficients. */
export function hypothesisDoubt({ fit, covariance }: FittedModel, contrasts: Matrix): string | false {
  const { regression } = fit;
  const [fewness] = (covariance.groups ?? []).flatMap((groups) =>
    regression
      ? effectiveClusters(regression, groups.grouping, contrasts).flatMap((count) => fewnessOf(count, groups) ?? [])
      : [],
  );
  if (fewness === undefined) return manyRestrictionsDoubt(covariance, contrasts.length);
  const remedy = fewness.startsWith('one')
    ? 'No test with these errors can be trusted.'
    : 'Cluster with the correction CR2, or use the wild bootstrap.';
  return `The hypothesis rests on ${fewness}, so this test rejects too often. ${remedy}`;
}
