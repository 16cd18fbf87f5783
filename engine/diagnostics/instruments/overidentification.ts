import { hansenStatistic, sarganStatistic } from '../../model/overidentification.ts';
import { defineTest } from '../declaration.ts';

const DECLARED = {
  group: 'Instruments',
  estimators: ['pooled', 'within', 'between', 'first-difference', 'random', 'hausman-taylor'],
  instrumented: true,
  options: {},
};

const WORDING = {
  hypothesis: 'All instruments are uncorrelated with the error.',
  verdicts: {
    rejected: 'The instruments disagree: some are invalid, or the equation is misspecified.',
    retained: 'The instruments agree with one another, which does not prove that they are valid.',
  },
};

const ASSUMES_CLASSICAL =
  'Sargan’s test assumes classical errors, whatever the model’s standard errors. Hansen’s test does not.';

export const sargan = defineTest({
  ...DECLARED,
  id: 'sargan',
  label: 'Overidentification (Sargan)',
  help: 'Tests the surplus instruments, assuming errors that are uncorrelated and of equal variance.',
  citation: 'Sargan (1958)',
  run: ({ fit, vcov }) => ({
    ...sarganStatistic(fit.regression),
    ...WORDING,
    warnings: vcov.type === 'classical' ? [] : [ASSUMES_CLASSICAL],
  }),
});

export const hansen = defineTest({
  ...DECLARED,
  id: 'hansen',
  label: 'Overidentification (Hansen)',
  help: 'Tests the surplus instruments, allowing unequal variances and any correlation within units.',
  citation: 'Hansen (1982)',
  run: ({ fit }) => ({ ...hansenStatistic(fit.regression), ...WORDING }),
});
