import type { DidFit } from '../../estimators/did/did.ts';
import { fewnessInWords } from '../../model/covariance/concentration.ts';
import { integer } from '../../base/options.ts';
import { defineTest } from '../declaration.ts';
import { manyRestrictionsDoubt } from '../few-clusters.ts';
import { preTrendCode } from './code.ts';

export const preTrend = defineTest({
  id: 'pre-trend',
  label: 'Pre-trend test',
  group: 'Treatment effects',
  help: 'Tests whether treated and control units moved alike before the treatment.',
  estimators: ['did'],
  options: {
    leads: integer(3, 1, {
      label: 'Leads',
      help: 'For the two-stage method and imputation: the periods before treatment that are tested.',
      advanced: true,
    }),
  },
  code: preTrendCode,
  run({ fit, vcov, covariance }, { leads }) {
    const { preTrend: test, fewUnits } = fit as DidFit;
    const statistic = test(vcov, leads);
    const fewness = covariance.groups?.map(fewUnits).find(Boolean);
    const doubt = fewness
      ? `With ${fewnessInWords(fewness)}, this test rejects parallel trends too often. Look at the event study’s figure instead.`
      : manyRestrictionsDoubt(covariance, statistic.df?.[0] ?? 1);
    return {
      ...statistic,
      doubt,
      hypothesis: 'There are no effects before the treatment.',
      verdicts: {
        rejected: 'The test points to trends that differed beforehand, or to anticipation.',
        retained:
          'There is no evidence of differing trends. The test has little power, and says nothing of trends afterwards.',
      },
    };
  },
});
