// A term made from an endogenous regressor of the same period is endogenous too, and each instrument serves it in that
// regressor's place: z:x for e:x, and z² for e².
import { type Said, clause, named, notice } from '../../base/notice.ts';
import { unlessRefused } from '../../base/refusal.ts';
import { Dataset } from '../../data/dataset.ts';
import { type Term, termKey, printTerm, termName } from '../../data/expression/formula.ts';
import type { Expression } from '../../data/expression/parse.ts';
import { type Recipes, meaningOf, productOf, withReplaced, asTerm } from '../../data/expression/recipes.ts';
import { isMissing, isComplete, type Column } from '../../data/table.ts';
import { Parts } from '../design/terms.ts';

const impliedInstrumentsNotice = notice('implied-instruments');

/** What follows from the terms that were named endogenous. */
export interface Implied {
  endogenous: Term[];
  instruments: Term[];
}

const staysInPeriod = (call: string): boolean => call !== 'lag' && call !== 'lead';

/** `term` with `instrument` in the place of `regressor`; nothing if it is not made from that. */
function inPlaceOf(term: Term, regressor: Term, instrument: Term, recipes: Recipes): Term | undefined {
  const wanted = meaningOf(productOf(regressor), recipes);
  const replacement = (piece: Expression): Expression | undefined =>
    meaningOf(piece, recipes) === wanted ? productOf(instrument) : undefined;
  const replaced = withReplaced(productOf(term), recipes, replacement, staysInPeriod);
  return replaced && asTerm(replaced);
}

/** The logarithm of a negative instrument would cost rows, and the square of a factor is nothing. */
function keepsAllRows(made: Term, sources: Term, dataset: Dataset): boolean {
  const parts = new Parts(dataset);
  return (
    unlessRefused(() => {
      const [own, given] = [made, sources].map((term) => term.map((part) => parts.read(part).column));
      const lacks = (columns: Column[], row: number): boolean => columns.some((column) => isMissing(column, row));
      return own.every(isComplete) || dataset.sample.rows.every((row) => !lacks(own, row) || lacks(given, row));
    }) ?? false
  );
}

export function impliedBy(terms: Term[], named: ReadonlySet<string>, instruments: Term[], dataset: Dataset): Implied {
  const { recipes } = dataset;
  const keyOf = (term: Term): string => meaningOf(productOf(term), recipes);
  const sources = terms.filter((term) => named.has(termKey(term)));
  const pairs = sources.flatMap((source) =>
    terms.flatMap((term) =>
      !named.has(termKey(term)) && inPlaceOf(term, source, source, recipes) ? [{ term, source }] : [],
    ),
  );
  const madeWith = (instrument: Term): { made: Term; term: Term }[] =>
    pairs.map(({ term, source }) => ({ term, made: inPlaceOf(term, source, instrument, recipes) as Term }));
  // An instrument that is listed already as z:x does not become z:x:x.
  const ofOthers = new Set(instruments.flatMap(madeWith).map(({ made }) => keyOf(made)));
  const known = new Set([...instruments, ...terms].map(keyOf));
  const isExogenous = (term: Term): boolean => !sources.some((source) => inPlaceOf(term, source, source, recipes));
  const implied: Term[] = [];
  for (const instrument of instruments.filter((listed) => !ofOthers.has(keyOf(listed)))) {
    for (const { made, term } of madeWith(instrument)) {
      // A product of two endogenous regressors has an instrument for each.
      const whole = sources.reduce((rest, source) => inPlaceOf(rest, source, instrument, recipes) ?? rest, made);
      if (known.has(keyOf(whole)) || !isExogenous(whole)) continue;
      known.add(keyOf(whole));
      if (keepsAllRows(whole, [...term, ...instrument], dataset)) implied.push(whole);
    }
  }
  return { endogenous: [...new Set(pairs.map(({ term }) => term))], instruments: implied };
}

export function impliedInWords({ endogenous, instruments }: Implied): Said {
  const added = instruments.length > 0 ? clause`, with ${named(instruments.map(termName))} among the instruments` : '';
  return impliedInstrumentsNotice`What is made from an endogenous regressor is endogenous too: ${named(endogenous.map(termName))}${added}.`;
}

/** The options as they would be if all this had been listed, for the code of other programs. */
export function withImplied<Options extends { endogenous?: unknown; instruments?: unknown }>(
  options: Options,
  implied?: Implied,
): Options {
  if (!implied) return options;
  const completed = (key: keyof Implied): string[] => [
    ...((options[key] ?? []) as string[]),
    ...implied[key].map(printTerm),
  ];
  return { ...options, endogenous: completed('endogenous'), instruments: completed('instruments') };
}
