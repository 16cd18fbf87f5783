import { asLagged } from '../../data/expression/lags.ts';
import { LONG_RUN_PARAMETERS } from '../../model/inference/dynamics.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { FIXED, TWO_WAY } from '../../model/declaring/taken-effects.ts';
import { combinedFindings } from '../../model/declaring/findings.ts';
import { amended } from '../../model/fitting/fit.ts';
import type { ModelData } from '../../model/design/selection.ts';
import { gmmCode } from './code.ts';
import { fitGmm, GMM_STATISTICS, type GmmFit } from './fit.ts';
import { gmmErrors, gmmOptions, type GmmOptions } from './options.ts';
import { boundsOf, sensitivityOf } from './robustness.ts';
import { deepestLag, instrumentSets, leadSets, rolesOf } from './roles.ts';

/** Other programs take every lag in every period, and have no small-sample factor. */
const UNLIMITED = { collapse: false, maxLag: null, vcov: { adjust: 'none' } };

const XTABOND2 = {
  ...UNLIMITED,
  firstStep: 'full',
  instrumentEquation: 'both',
  timeDummyEquation: 'both',
  missingInstruments: 'drop',
};

const PLM = {
  ...XTABOND2,
  timeDummyEquation: 'level',
  instrumentEquation: 'separate',
  missingInstruments: 'zero',
  generalisedInverse: 'moore-penrose',
};

const LEVELS_ASSUME =
  'The exogenous regressors instrument the level equations too, which takes them to be uncorrelated with the unit effects.';

/** What a paper must say of the instruments, though it is the default. */
function instrumentNotes({ plan }: GmmFit, options: GmmOptions): string[] {
  const isAutomatic = !options.gmmInstruments && plan.sets.length > 0;
  const actsInLevels = options.method === 'system' && options.instrumentEquation !== 'difference';
  return [
    ...(isAutomatic && options.collapse ? ['The GMM-style instruments are collapsed.'] : []),
    ...(actsInLevels && plan.exogenous.length > 0 ? [LEVELS_ASSUME] : []),
  ];
}

function fitSets(data: ModelData, options: GmmOptions): GmmFit {
  const roles = rolesOf(options, data.dataset.recipes);
  const sets = instrumentSets(roles, options);
  const exogenous = roles.terms.filter(
    (term) => ![...roles.instrumented.values(), ...sets].some(({ key }) => key === asLagged(term, roles.recipes).key),
  );
  const { positions } = data.dataset.panel.periods;
  const leads = leadSets(roles, options, positions[positions.length - 1] - positions[0]);
  return fitGmm(data, { roles, sets: [...sets, ...leads], exogenous, untransformed: [] }, options);
}

export const gmm = defineEstimator({
  id: 'gmm',
  label: 'Difference and system GMM',
  abbreviation: 'GMM',
  takesEffects: { ...FIXED, ...TWO_WAY },
  aliases: 'xtabond2 xtabond xtdpdsys pgmm dpanel Arellano-Bond Blundell-Bond, instruments endogeneity',
  group: 'Dynamic',
  help: 'For a lagged outcome in a short panel: a variable’s own past serves as its instrument.',
  citation:
    'Arellano and Bond (1991); Arellano and Bover (1995); Blundell and Bond (1998); Windmeijer (2005); Roodman (2009)',
  cite: ({ method, steps, vcov }) =>
    (method === 'system' ? 'Arellano and Bover (1995); Blundell and Bond (1998)' : 'Arellano and Bond (1991)') +
    (steps === 2 && (vcov as { type: string }).type !== 'classical' ? '; Windmeijer (2005)' : ''),
  statistics: GMM_STATISTICS,
  parameters: LONG_RUN_PARAMETERS,
  options: gmmOptions,
  errorOptions: gmmErrors,
  weighsByClusters: true,
  conventions: [
    { under: ['earlier'], set: { ...UNLIMITED, generalisedInverse: 'moore-penrose' } },
    { under: ['stata'], set: XTABOND2 },
    { under: ['plm'], set: PLM },
  ],
  presets: {
    'Stata’s xtabond2': XTABOND2,
    'Stata’s xtdpdsys': { ...XTABOND2, firstStep: 'block-diagonal', instrumentEquation: 'difference' },
    'R’s plm': PLM,
    gretl: { ...XTABOND2, timeDummyEquation: 'level' },
  },
  code: gmmCode,
  fit(data, options): GmmFit {
    const fit = fitSets(data, options);
    const checks = [
      ...(options.bounds ? [boundsOf(fit)] : []),
      ...(options.sensitivity ? [sensitivityOf(fit, options, (varied) => fitSets(data, varied))] : []),
    ];
    return amended(fit, {
      form: {
        label: `${options.steps === 1 ? 'One' : 'Two'}-step ${options.method} GMM`,
        abbreviation: options.method === 'system' ? 'System GMM' : 'Diff. GMM',
      },
      findings: checks.reduce(combinedFindings, { notes: instrumentNotes(fit, options) }),
      resolved: options.maxLag === undefined ? { maxLag: deepestLag(fit.plan.roles, options) } : undefined,
    });
  },
});
