// What in a GMM specification can hardly be meant, or cannot be computed well.
import { listed } from '../../base/wording.ts';
import type { Dataset } from '../../data/dataset.ts';
import { printTerm, type Term } from '../../data/expression/formula.ts';
import { asLagged } from '../../data/expression/lags.ts';
import { contains, originsOf } from '../../model/exogeneity.ts';
import { centredSumOfSquares, mean } from '../../numerics/vectors.ts';
import type { Roles } from './roles.ts';

/** Beyond this ratio of mean to spread, one lag differs from the next by less than the weighting matrix can hold. */
const MOST_OFFSET = 1e4;

/** A term such as `lag(y):x`, or a variable that holds `lag(y)`, counts as exogenous unless it is marked. */
export function hiddenOutcomeWarning(
  dataset: Dataset,
  { roles, exogenous }: { roles: Roles; exogenous: Term[] },
): string[] {
  // A lag that is deep enough is its own instrument by design.
  const unmarked = exogenous.filter((term) => !roles.instrumented.has(asLagged(term).key));
  const madeFrom = (sources: Term[]): Term[] =>
    unmarked.filter((term) =>
      sources.some((source) => contains(originsOf(dataset, term), originsOf(dataset, source), () => true)),
    );
  const ofOutcome = madeFrom([[roles.outcome]]);
  const ofOthers = madeFrom([...roles.instrumented.values()].map(({ variable }) => variable));
  const suspects = {
    'the outcome': ofOutcome,
    'an instrumented variable': ofOthers.filter((term) => !ofOutcome.includes(term)),
  };
  return Object.entries(suspects).flatMap(([source, terms]) =>
    terms.length > 0
      ? `Treated as exogenous, though made from ${source}: ${listed(terms.map(printTerm))}. Mark such terms as predetermined or endogenous.`
      : [],
  );
}

/** GMM-style instruments cannot be centred without changing the model, unlike the standard ones. */
export function offsetWarning(sets: { name: string; values: Float64Array }[]): string[] {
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
    `The mean of ${listed(names)} dwarfs its spread, so its lags are nearly collinear and instruments may have been lost. Subtract a round number near the mean.`,
  ];
}
