import * as z from 'zod';
import { byOption } from '../../model/covariance/own-clusters.ts';
import { choice, flag, list, option, type OptionsOf } from '../../base/options.ts';
import { formulaOption } from '../../model/declaring/common-options.ts';

const adjust = choice(
  { none: 'None', stata: 'As xtabond2’s small' },
  {
    label: 'Small-sample correction',
    help: 'Scales the covariance up, and uses t in place of the normal distribution.',
    advanced: true,
  },
);

export const gmmErrors = { classical: { adjust }, robust: { adjust }, cluster: { ...byOption, adjust } };

export const sharedOptions = {
  ...formulaOption,
  endogenous: list('own-terms', {
    label: 'Endogenous',
    help: 'Regressors that are correlated with the present error.',
  }),
  predetermined: list('own-terms', { label: 'Predetermined', help: 'Regressors that respond to past errors only.' }),
  effects: choice(
    { unit: 'Unit', twoway: 'Unit and period' },
    { label: 'Effects', help: 'Period effects enter as dummies.' },
  ),
  instruments: list('terms', {
    label: 'Further instruments',
    help: 'Standard instruments, one column each.',
    advanced: true,
  }),
  firstStep: choice(
    { full: 'Full', 'block-diagonal': 'Block-diagonal', identity: 'Identity' },
    {
      label: 'First-step weights',
      help: 'The covariance of the errors that the first step assumes: xtabond2’s h(3), h(2) and h(1).',
      advanced: true,
    },
  ),
};

const EQUATIONS = {
  both: 'Both, in one column',
  difference: 'Differences',
  level: 'Levels',
  separate: 'Both, separately',
};

const setSchema = z.strictObject({
  variable: z.string(),
  minLag: z.int().min(0).default(2),
  maxLag: z.int().min(0).optional(),
  collapse: z.boolean().optional(),
  equation: z.enum(['both', 'difference', 'level']).default('both'),
});

const { formula, endogenous, predetermined, ...rest } = sharedOptions;

export const gmmOptions = {
  formula,
  endogenous,
  predetermined,
  method: choice(
    { system: 'System', difference: 'Difference' },
    { label: 'Equations', help: 'A system adds the equations in levels to the transformed ones.' },
  ),
  steps: option(z.literal([1, 2]).default(1), 'choice', {
    label: 'Steps',
    help: 'The second step weights by the first one’s residuals.',
    choices: { 1: 'One', 2: 'Two' },
  }),
  maxLag: option(z.int().min(0).optional(), 'integer', {
    label: 'Deepest lag as instrument',
    help: 'Limits the GMM-style instruments.',
    whenAbsent: 'no limit',
  }),
  collapse: flag({ label: 'Collapse the instruments', help: 'One column for each lag, not for each period and lag.' }),
  ...rest,
  bounds: flag({
    label: 'Compare with pooled and within',
    help: 'A consistent coefficient on the lagged outcome lies between those two.',
  }),
  sensitivity: flag({
    label: 'Vary lag depth and collapsing',
    help: 'Shows how the lag’s coefficient and Hansen’s test move with the instruments.',
  }),
  transformation: choice(
    { 'first-difference': 'First differences', 'orthogonal-deviations': 'Orthogonal deviations' },
    { label: 'Transformation', help: 'Forward orthogonal deviations lose fewer rows at gaps.', advanced: true },
  ),
  gmmInstruments: option(z.array(setSchema).optional(), 'instrument-sets', {
    label: 'GMM-style sets',
    help: 'In place of the automatic ones.',
    advanced: true,
  }),
  instrumentEquation: choice(EQUATIONS, {
    label: 'Standard instruments act in',
    help: 'The equations that they instrument in a system.',
    advanced: true,
  }),
  timeDummyEquation: choice(EQUATIONS, {
    label: 'Period dummies act in',
    help: 'The equations that they instrument in a system.',
    advanced: true,
  }),
  generalisedInverse: choice(
    { 'moore-penrose': 'Moore-Penrose, as plm', 'scale-free': 'Scale-free' },
    {
      label: 'A singular weighting matrix',
      help: 'How it is inverted. With Moore-Penrose the results depend on the units of measurement.',
      advanced: true,
    },
  ),
  missingInstruments: choice(
    { drop: 'Drop the row', zero: 'Use zero' },
    { label: 'A missing standard instrument', help: 'What becomes of its row.', advanced: true },
  ),
};

export type GmmOptions = OptionsOf<typeof gmmOptions>;
