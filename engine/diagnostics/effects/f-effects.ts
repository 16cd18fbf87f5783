import { Refusal } from '../../base/refusal.ts';
import { pooledRegression } from '../../estimators/linear/pooled.ts';
import { withIntercept } from '../../model/design.ts';
import { fStatistic } from '../../model/wald.ts';
import { defineTest } from '../declaration.ts';

export const fEffects = defineTest({
  id: 'f-effects',
  label: 'F test for fixed effects',
  group: 'Effects',
  help: 'Compares a fixed-effects model with the regression that lacks the effects.',
  estimators: ['within'],
  instrumented: false,
  options: {},
  run({ fit }) {
    const restricted = pooledRegression(withIntercept(fit.design));
    const rss = fit.stats.rss as number;
    const df = restricted.dfResidual - fit.dfResidual;
    if (df < 1)
      throw new Refusal('nothing-to-test', 'The regressors already span the effects, so there is nothing to test.');
    return {
      ...fStatistic((restricted.rss - rss) / df / (rss / fit.dfResidual), df, fit.dfResidual),
      hypothesis: 'The fixed effects are all equal.',
      verdicts: {
        rejected: 'The effects differ, so pooled OLS leaves something out.',
        retained: 'There is no evidence that the effects differ.',
      },
    };
  },
});
