import { groupSums } from '../../data/group-means.ts';
import { choice } from '../../model/options.ts';
import { sum, sumOfSquares } from '../../numerics/vectors.ts';
import { defineTest } from '../declaration.ts';
import { normalStatistic } from '../normal-statistic.ts';
import { linearModels, noInterceptWarning, pooledRefit } from '../refits.ts';
import { EFFECTS_WORDING, requireRepeats } from './scores.ts';
import { plmEffect } from '../../model/code/linear-r.ts';
import { plmTestAs } from '../code.ts';

export const wooldridgeUnobserved = defineTest({
  id: 'wooldridge-unobserved',
  label: 'Wooldridge test for unobserved effects',
  group: 'Effects',
  help: 'Looks for correlation among a unit’s pooled residuals, without assuming normal errors or equal variances.',
  citation: 'Wooldridge (2010)',
  ...linearModels,
  options: { effects: choice({ unit: 'Unit', time: 'Period' }, EFFECTS_WORDING) },
  code: {
    r: (words) => plmTestAs(words, 'pooling', 'pwtest', [plmEffect(words)]),
  },
  run(model, { effects }) {
    const { residuals, data } = pooledRefit(model);
    const [grouping, level] = effects === 'unit' ? [data.sample.units, 'unit'] : [data.sample.periods, 'period'];
    requireRepeats(data.sample, grouping);
    const squares = groupSums(residuals, grouping, residuals);
    const products = groupSums(residuals, grouping).map((total, i) => total * total - squares[i]);
    const few = `With only ${grouping.count} ${level}s this test has little power. Prefer Honda’s test.`;
    return {
      ...normalStatistic(sum(products) / Math.sqrt(sumOfSquares(products)), 'two-sided'),
      hypothesis: `The errors of one ${level} are uncorrelated with each other.`,
      verdicts: {
        rejected: `The errors of a ${level} are correlated, through an effect or otherwise. Add ${effects} effects, or at least cluster by ${level}.`,
        retained: `There is no evidence of ${effects} effects, so the model can do without them.`,
      },
      warnings: [...noInterceptWarning(model), ...(grouping.count < 30 ? [few] : [])],
    };
  },
});
