import type { DidFit } from '../../estimators/did/did.ts';
import { integer } from '../../model/options.ts';
import { defineTest } from '../declaration.ts';

export const preTrend = defineTest({
  id: 'pre-trend',
  label: 'Pre-trend test',
  group: 'Treatment effects',
  help: 'Tests whether treated and control units moved alike before the treatment.',
  estimators: ['did'],
  options: {
    leads: integer(3, 1, {
      label: 'Leads',
      help: 'For the two-stage method alone: the periods before treatment that are tested.',
      advanced: true,
    }),
  },
  run: ({ fit, vcov }, { leads }) => ({
    ...(fit as DidFit).preTrend(vcov, leads),
    hypothesis: 'There are no effects before the treatment.',
    verdicts: {
      rejected: 'Trends differed beforehand, or the treatment was anticipated.',
      retained:
        'There is no evidence of differing trends. The test has little power, and says nothing of trends afterwards.',
    },
  }),
});
