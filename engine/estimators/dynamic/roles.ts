// Which variables need instruments, and from which lag on their own past is valid.
import { blaming, Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { parseFormula, parseTerms, printTerm, type Formula } from '../../data/expression/formula.ts';
import { asLagged, variableName, type Lagged } from '../../data/expression/lags.ts';
import type { GmmOptions } from './options.ts';

export interface InstrumentSet extends Lagged {
  minLag: number;
  maxLag: number;
  collapse: boolean;
  equation: 'both' | 'difference' | 'level';
}

export interface Roles extends Formula {
  /** By the variable's key. Here `lag` is the first valid one. */
  instrumented: Map<string, Lagged>;
}

export function rolesOf(options: Pick<GmmOptions, 'formula' | 'endogenous' | 'predetermined'>): Roles {
  const formula = blaming('formula', () => parseFormula(options.formula));
  const regressors = formula.terms.map(asLagged);
  const instrumented = new Map<string, Lagged>();
  const mark = (lagged: Lagged, lag: number): void => {
    if (lag < (instrumented.get(lagged.key)?.lag ?? Infinity)) instrumented.set(lagged.key, { ...lagged, lag });
  };
  const outcome = asLagged([formula.outcome]);
  if (regressors.some(({ key, lag }) => key === outcome.key && lag <= outcome.lag))
    throw new Refusal(
      'formula',
      `The outcome "${variableName(outcome)}" is also a regressor. Remove it, or use its lag.`,
      { field: 'formula' },
    );
  if (regressors.some(({ key }) => key === outcome.key)) mark(outcome, outcome.lag + 2);
  for (const [field, distance] of [
    ['endogenous', 2],
    ['predetermined', 1],
  ] as const) {
    for (const term of blaming(field, () => parseTerms(options[field] ?? []))) {
      const entry = asLagged(term);
      if (!regressors.some(({ key, lag }) => key === entry.key && (lag === entry.lag || entry.lag === 0))) {
        const message = `"${printTerm(term)}" is neither a regressor nor a variable whose lag is one. Choose from ${listed(formula.terms.map(printTerm), 12)}.`;
        throw new Refusal('unknown-term', message, {
          field,
          remedies: [{ label: `Clear “${field}”`, set: { [field]: null } }],
        });
      }
      mark(entry, entry.lag + distance);
    }
  }
  return { ...formula, instrumented };
}

export function instrumentSets(
  { instrumented }: Roles,
  { gmmInstruments, maxLag = Infinity, collapse }: GmmOptions,
): InstrumentSet[] {
  const sets: InstrumentSet[] = gmmInstruments
    ? blaming('gmmInstruments', () =>
        gmmInstruments.flatMap((set) =>
          parseTerms([set.variable]).map((variable) => ({
            ...set,
            ...asLagged(variable),
            variable,
            maxLag: set.maxLag ?? maxLag,
            collapse: set.collapse ?? collapse,
          })),
        ),
      )
    : [...instrumented.values()].map((lagged) => ({
        ...lagged,
        minLag: lagged.lag,
        maxLag,
        collapse,
        equation: 'both',
      }));
  const empty = sets.find((set) => set.minLag > set.maxLag);
  if (!empty) return sets;
  const message = `The instruments of "${variableName(empty)}" would run from lag ${empty.minLag} to lag ${empty.maxLag}. Raise the deepest lag.`;
  throw new Refusal('invalid-option', message, { field: gmmInstruments ? 'gmmInstruments' : 'maxLag' });
}
