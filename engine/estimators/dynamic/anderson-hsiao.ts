import { Refusal } from '../../base/refusal.ts';
import type { Term } from '../../data/expression/formula.ts';
import type { Expression } from '../../data/expression/parse.ts';
import { asLagged } from '../../data/expression/lags.ts';
import { choice, readOptions } from '../../model/options.ts';
import { gmmCode } from './code.ts';
import { fitGmm, GMM_STATISTICS } from './fit.ts';
import { gmmErrors, gmmOptions, sharedOptions } from './options.ts';
import { rolesOf } from './roles.ts';
import { LONG_RUN_PARAMETERS } from '../../model/dynamics.ts';
import { defineEstimator } from '../../model/estimator.ts';

/** The instrument of a differenced lag: the level or the change `steps` periods back (Anderson and Hsiao 1982). */
function earlier(variable: Term, steps: number, asDifference: boolean): Term {
  const subject = variable.reduce((left, right): Expression => ({ type: 'binary', operator: '*', left, right }));
  const level: Expression = {
    type: 'call',
    name: 'lag',
    args: [subject, { type: 'number', value: steps, spelling: String(steps) }],
  };
  return [asDifference ? { type: 'call', name: 'diff', args: [level] } : level];
}

export const andersonHsiao = defineEstimator({
  id: 'anderson-hsiao',
  label: 'Anderson-Hsiao',
  abbreviation: 'AH',
  aliases: 'xtivreg fd',
  group: 'Dynamic',
  help: 'First differences, with one earlier value as the instrument of the lagged outcome.',
  citation: 'Anderson and Hsiao (1982)',
  statistics: GMM_STATISTICS,
  parameters: LONG_RUN_PARAMETERS,
  options: {
    ...sharedOptions,
    instrument: choice(
      { level: 'Level', difference: 'Difference' },
      { label: 'Instrument', help: 'The earlier level, or the earlier change, which costs a period.' },
    ),
  },
  errorOptions: gmmErrors,
  weighsByClusters: true,
  fresh: { vcov: { type: 'robust' } },
  code: { ...gmmCode, stataRenames: true },
  fit(data, { instrument, ...options }) {
    const roles = rolesOf(options);
    const exogenous = roles.terms.filter(
      (term) => asLagged(term).lag >= (roles.instrumented.get(asLagged(term).key)?.lag ?? -Infinity),
    );
    const untransformed = [...roles.instrumented.values()].flatMap(({ key, variable, lag: valid }) => {
      const lags = roles.terms
        .map(asLagged)
        .filter((term) => term.key === key)
        .map(({ lag }) => lag);
      const first = Math.max(valid, Math.max(...lags) + 1);
      return lags.filter((lag) => lag < valid).map((_, j) => earlier(variable, first + j, instrument === 'difference'));
    });
    if (untransformed.length === 0)
      throw new Refusal(
        'formula',
        'There is nothing to instrument. Add a lag of the outcome, or use first differences.',
        { field: 'formula' },
      );
    return fitGmm(
      data,
      { roles, sets: [], exogenous, untransformed },
      readOptions(gmmOptions, { ...options, method: 'difference' }),
    );
  },
});
