import * as z from 'zod';
import { choice, column, flag, option, type OptionsOf } from '../../model/options.ts';
import { formulaOption, weightsOption } from '../../model/shared-options.ts';

export const METHODS = {
  twoway: 'Two-way effects',
  'sun-abraham': 'Sun-Abraham',
  'callaway-santanna': 'Callaway-Sant’Anna',
  'two-stage': 'Two-stage',
};

const byComparisons = { method: ['callaway-santanna'] };
const byRegression = { method: ['twoway', 'sun-abraham', 'two-stage'] };

export const didOptions = {
  ...formulaOption,
  treatment: column({
    label: 'Treatment',
    help: 'A column that is 1 while a unit is treated, else 0.',
    when: { firstTreated: 'absent' },
  }),
  firstTreated: column({
    label: 'Or: first treated in',
    help: 'A column with each unit’s first treated period; missing or 0 if never.',
    when: { treatment: 'absent' },
  }),
  method: choice(METHODS, {
    label: 'Method',
    help: 'All but the first allow effects to differ between cohorts and over time.',
  }),
  aggregate: choice(
    {
      simple: 'One average',
      event: 'By time since treatment',
      cohort: 'By cohort',
      calendar: 'By period',
      'cohort-time': 'By cohort and period',
    },
    { label: 'Report effects', help: 'How the effects on the treated are averaged.' },
  ),
  compare: flag({ label: 'Overlay all four methods', help: 'Adds one event-study figure with every method.' }),
  controls: choice(
    { 'never-treated': 'Never treated', 'not-yet-treated': 'Not yet treated' },
    { label: 'Controls', help: 'The units that a cohort is compared with.', when: byComparisons },
  ),
  window: option(z.array(z.int()).length(2).optional(), 'range', {
    label: 'Window',
    help: 'The first and last event time. Two-way effects pool what lies beyond.',
    whenAbsent: 'all',
    advanced: true,
  }),
  reference: option(z.union([z.int(), z.array(z.int()).min(1)]).default(-1), 'integers', {
    label: 'Reference',
    help: 'The event times that are left out.',
    advanced: true,
    when: byRegression,
  }),
  basePeriod: choice(
    { varying: 'Varying', universal: 'Universal' },
    {
      label: 'Base period',
      help: 'Before treatment: the period before, or always the last untreated one.',
      advanced: true,
      when: byComparisons,
    },
  ),
  adjustment: choice(
    { 'doubly-robust': 'Doubly robust', regression: 'Regression', weighting: 'Weighting' },
    {
      label: 'Covariates enter by',
      help: 'An outcome regression, propensity weights, or both.',
      advanced: true,
      when: byComparisons,
    },
  ),
  weights: weightsOption.weights,
};

export type DidOptions = OptionsOf<typeof didOptions>;

export const referencesOf = ({ reference }: DidOptions): number[] => [reference].flat();
export const inWindow = ({ window }: DidOptions, event: number): boolean =>
  !window || (event >= window[0] && event <= window[1]);
