// What in a GMM specification can hardly be meant, or cannot be computed well.
import { type Said, notice, named } from '../../base/notice.ts';
import { type Term, termName } from '../../data/expression/formula.ts';
import { asLagged, contains, originsOf, lagsWithin } from '../../data/expression/lags.ts';
import { centredSumOfSquares, mean } from '../../numerics/algebra/vectors.ts';
import type { Roles } from './roles.ts';

const takenAsExogenousNotice = notice('taken-as-exogenous');
const largeMeanNotice = notice('large-mean');
const impliedInstrumentsNotice = notice('implied-instruments');

/** Beyond this ratio of mean to spread, one lag differs from the next by less than the weighting matrix can hold. */
const MOST_OFFSET = 1e4;

/** A term that shares its columns with an instrumented variable, but is not made from it, may need a role too. */
export function hiddenOutcomeWarning({ roles, exogenous }: { roles: Roles; exogenous: Term[] }): Said[] {
  const { recipes } = roles;
  // A lag that is deep enough is its own instrument by design.
  const keys = [asLagged([roles.outcome], recipes).key, ...roles.instrumented.keys()];
  const unmarked = exogenous.filter((term) => keys.every((key) => lagsWithin(term, key, recipes).length === 0));
  const madeFrom = (sources: Term[]): Term[] =>
    unmarked.filter((term) =>
      sources.some((source) => contains(originsOf(term, recipes), originsOf(source, recipes), () => true)),
    );
  const ofOutcome = madeFrom([[roles.outcome]]);
  const ofOthers = madeFrom([...roles.instrumented.values()].map(({ variable }) => variable));
  const suspects = {
    'the outcome': ofOutcome,
    'an instrumented variable': ofOthers.filter((term) => !ofOutcome.includes(term)),
  };
  return Object.entries(suspects).flatMap(([source, terms]) =>
    terms.length > 0
      ? takenAsExogenousNotice`Treated as exogenous, though made from ${source}: ${named(terms.map(termName))}. Mark such terms as predetermined or endogenous.`
      : [],
  );
}

/** GMM-style instruments cannot be centred without changing the model, unlike the standard ones. */
export function offsetWarning(sets: { name: string; values: Float64Array }[]): Said[] {
  const names = sets.flatMap(({ name, values }) => {
    // Some hundreds of rows tell a mean that dwarfs the spread.
    const stride = Math.ceil(values.length / 500);
    const probe = Float64Array.from(
      { length: Math.floor(values.length / stride) },
      (_, j) => values[j * stride],
    ).filter(Number.isFinite);
    const spread = Math.sqrt(centredSumOfSquares(probe) / probe.length);
    return spread > 0 && Math.abs(mean(probe)) > MOST_OFFSET * spread ? [name] : [];
  });
  if (names.length === 0) return [];
  return [
    largeMeanNotice`The mean of ${named(names)} dwarfs its spread, so its lags are nearly collinear and instruments may have been lost. Subtract a round number near the mean.`,
  ];
}

export function impliedNote({ implied }: Roles): Said[] {
  if (implied.length === 0) return [];
  return [
    impliedInstrumentsNotice`What is made from the outcome or from an instrumented variable is instrumented too: ${named(implied.map(termName))}.`,
  ];
}
