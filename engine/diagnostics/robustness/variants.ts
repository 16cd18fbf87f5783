// A model fitted again with some of its parts changed.
import { withoutProgress } from '../../base/progress.ts';
import { ESTIMATORS } from '../../estimators/index.ts';
import type { FittedModel } from '../../model/fitting/fit.ts';
import { findMethod } from '../../model/declaring/method.ts';

type Changes = Partial<Pick<FittedModel, 'estimator' | 'options' | 'data' | 'vcov'>>;

export function refitted(model: FittedModel, changes: Changes): FittedModel {
  const changed = { ...model, ...changes };
  const fit = withoutProgress(() =>
    findMethod('estimator', ESTIMATORS, changed.estimator).fit(changed.data, changed.options),
  );
  return { ...changed, fit, covariance: fit.covariance(changed.vcov) };
}
