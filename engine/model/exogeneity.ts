// Terms that a model takes for exogenous although the way they are made says otherwise.
import { counted, listed } from '../base/wording.ts';
import type { Dataset, Origin } from '../data/dataset.ts';
import type { Expression } from '../data/expression/parse.ts';
import type { Design } from './design.ts';
import type { Fit } from './fit.ts';
import type { Variable } from './terms.ts';

/** From this many periods on, the bias of fixed effects, of order 1/T (Nickell 1981), is commonly tolerated. */
const MANY_PERIODS = 30;

export const originsOf = (dataset: Dataset, parts: readonly Expression[] = []): Origin[] =>
  parts.flatMap((part) => dataset.origins(part));

/** Whether all that goes into `inner` goes into `outer`, at distances in time that `isNear` accepts. */
export function contains(outer: Origin[], inner: Origin[], isNear: (stepsLater: number) => boolean): boolean {
  const isThere = ({ column, lag }: Origin): boolean =>
    outer.some((other) => other.column === column && isNear(other.lag - lag));
  return inner.length > 0 && inner.every(isThere);
}

const termNames = (variables: Variable[]): string[] => [
  ...new Set(variables.map(({ source, name }) => source?.parts.join(':') ?? name)),
];

/** A column of the file may hold the outcome's lag. */
function holdsLag({ values }: Variable, { outcome: { values: y }, sample: { units, periods, size } }: Design): boolean {
  let pairs = 0;
  for (let i = 1; i < size; i++) {
    const step = periods.positions[periods.codes[i]] - periods.positions[periods.codes[i - 1]];
    if (units.codes[i] !== units.codes[i - 1] || step !== 1) continue;
    if (Math.abs(values[i] - y[i - 1]) > 1e-5 * Math.abs(y[i - 1])) return false;
    pairs++;
  }
  return pairs > 0;
}

/** The regressors that are made from the outcome's past. */
export function laggedOutcomes(design: Design): Variable[] {
  const { dataset, outcome, regressors } = design;
  const own = [...new Set(originsOf(dataset, outcome.madeFrom).map(({ column }) => column))].map((column) => ({
    column,
    lag: 0,
  }));
  return regressors.filter(
    (regressor) =>
      regressor.madeFrom &&
      (contains(originsOf(dataset, regressor.madeFrom), own, (steps) => steps > 0) || holdsLag(regressor, design)),
  );
}

function laggedOutcomeWarning({ form, sample }: Fit, design: Design): string[] {
  const effects = form.effects.find(({ name }) => name === sample.panel.unitName);
  const lagged = effects ? laggedOutcomes(design).filter(({ term }) => !design.endogenous.has(term)) : [];
  const periods = Math.round(design.sample.size / design.sample.units.count);
  const fades = effects?.kind === 'fixed' && effects.entry !== 'differenced';
  if (lagged.length === 0 || (fades && periods >= MANY_PERIODS)) return [];
  const cause = fades
    ? `with about ${counted(periods, 'period')} for each unit, the unit effects bias the estimates (Nickell bias)`
    : 'it is correlated with the error of this model, which biases the estimates however many periods there are';
  return [
    `A lagged outcome is among the regressors (${listed(termNames(lagged))}): ${cause}. For a linear model, use “Difference and system GMM”.`,
  ];
}

function hiddenEndogeneityWarning({ dataset, regressors, instruments, endogenous }: Design): string[] {
  const marked = regressors
    .filter(({ term }) => endogenous.has(term))
    .map(({ madeFrom }) => originsOf(dataset, madeFrom));
  const isSuspect = ({ term, madeFrom }: Variable): boolean =>
    !endogenous.has(term) &&
    marked.some((inner) => contains(originsOf(dataset, madeFrom), inner, (steps) => steps === 0));
  const suspects = marked.length > 0 ? termNames([...regressors, ...instruments].filter(isSuspect)) : [];
  if (suspects.length === 0) return [];
  return [
    `Treated as exogenous, though made from an endogenous regressor: ${listed(suspects)}. Mark such regressors as endogenous too, with instruments of their own.`,
  ];
}

/** An estimator that makes its own instruments from earlier values has no expression for its outcome here, and checks its terms itself. */
export function exogeneityWarnings(fit: Fit): string[] {
  const designs = (fit.form.equations ?? [fit]).map(({ design }) => design).filter(({ outcome }) => outcome.madeFrom);
  return designs.flatMap((design) => [...laggedOutcomeWarning(fit, design), ...hiddenEndogeneityWarning(design)]);
}
