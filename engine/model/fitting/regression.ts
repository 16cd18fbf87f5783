import { worded } from '../../base/notice.ts';
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { recipeOf } from '../../numerics/passes/deferred.ts';
import { leastSquares, type LeastSquares } from '../../numerics/algebra/least-squares.ts';
import { addScaled, difference, dot, combine } from '../../numerics/algebra/vectors.ts';
import type { Absorber } from '../absorbing/absorber.ts';
import type { Design } from '../design/design.ts';
import { impliedInWords } from '../instruments/implied-instruments.ts';
import { Span, spanOf } from '../instruments/span.ts';
import type { Variable } from '../design/terms.ts';
import { invertUpper, transpose } from '../../numerics/algebra/matrix.ts';

/** The regression that is run. For two-stage least squares, `root` and `basis` belong to the fitted regressors. */
export interface Regression extends Omit<LeastSquares, 'kept'> {
  /** The transformed data. */
  data: Design;
  /** The transformed regressors that are kept. */
  regressors: Variable[];
  dropped: string[];
  nobs: number;
  dfResidual: number;
  absorber?: Absorber;
  /** What the instruments span, for two-stage least squares. */
  span?: Span;
  /** For LIML and GMM, the two-stage regression, whose residuals the tests of the instruments take. */
  twoStages?: Regression;
}

/** The exogenous regressors followed by the excluded instruments. */
export function allInstruments({ regressors, endogenous, instruments }: Design): Variable[] {
  return [...regressors.filter(({ term }) => !endogenous.has(term)), ...instruments];
}

/** Two-stage least squares on the independent `regressors`; nothing if the instruments do not identify them. */
export function twoStage(
  outcome: Float64Array,
  regressors: Variable[],
  isEndogenous: (regressor: Variable) => boolean,
  instruments: Variable[] | Span,
): LeastSquares | undefined {
  const span = instruments instanceof Span ? instruments : spanOf(instruments);
  if (span.rank < regressors.length) return undefined;
  const unexplained = regressors.map((x) => (isEndogenous(x) ? span.unexplained(x.values) : undefined));
  const fitted = regressors.map((x, j) =>
    unexplained[j] ? { ...x, values: difference(x.values, unexplained[j]) } : x,
  );
  const second = leastSquares(outcome, fitted);
  if (second.kept.length < regressors.length) return undefined;
  unexplained.forEach((part, j) => part && addScaled(second.residuals, -second.coefficients[j], part));
  return { ...second, rss: dot(second.residuals, second.residuals) };
}

function instrumented(data: Design, regressors: Variable[], span: Span): LeastSquares {
  // Split instruments do not hold the exogenous regressors as they stand, so those are projected too.
  const isProjected = ({ term }: Variable): boolean => span.byUnit !== undefined || data.endogenous.has(term);
  const solution = twoStage(data.outcome.values, regressors, isProjected, span);
  if (solution) return solution;
  const message =
    'The model is not identified: each endogenous regressor needs an excluded instrument of its own that still varies after the transformation and is not collinear with the other regressors. Add instruments.';
  const cause = data.implied ? ` ${worded(impliedInWords(data.implied))}` : '';
  throw new Refusal('not-identified', message + cause, { field: 'instruments' });
}

/**
 * Least squares on transformed data; two-stage if a regressor is endogenous, or if a split span is given in place of
 * the data's own instruments. Refuses when no degree of freedom is left.
 */
export function regress(data: Design, absorber?: Absorber, split?: Span): Regression {
  const ordinary = leastSquares(data.outcome, data.regressors);
  const regressors = ordinary.kept.map((j) => data.regressors[j]);
  const nobs = recipeOf(data.outcome).base.length;
  const parameters = regressors.length + (absorber?.parameters ?? 0);
  if (nobs - parameters < 1) {
    const message = `There are too few observations: ${counted(nobs, 'row')} for ${counted(parameters, 'parameter')}${absorber ? ', fixed effects included' : ''}. Use more rows or fewer terms.`;
    throw new Refusal('too-few-rows', message);
  }
  const dropped = data.regressors.filter((regressor) => !regressors.includes(regressor)).map(({ name }) => name);
  const span = split ?? (data.endogenous.size > 0 ? spanOf(allInstruments(data)) : undefined);
  const solution = span ? instrumented(data, regressors, span) : ordinary;
  // Spreading the solution would compute its residuals.
  return Object.assign(solution, { data, regressors, dropped, nobs, dfResidual: nobs - parameters, absorber, span });
}

/** Refuses a regression with nothing to explain or nothing to explain it by. `advice` follows the cause. */
export function refuseDegenerate(
  { data, regressors, dropped, tss, nobs }: Regression,
  advice = 'Choose other regressors.',
): void {
  const { noise, name } = data.outcome;
  if (regressors.length === 0 && dropped.length === 0) {
    throw new Refusal('no-regressors', 'The model has no regressor. Add at least one.', { field: 'formula' });
  }
  if (dropped.length > 0 && regressors.every((regressor) => regressor.intercept)) {
    throw new Refusal('no-variation', `No regressor has any variation left: ${listed(dropped)}. ${advice}`, {
      field: 'formula',
    });
  }
  if (tss <= noise * noise * nobs) {
    throw new Refusal(
      'no-variation',
      `The outcome "${name}" has no variation left to explain. Choose another outcome or estimator.`,
      { field: 'formula' },
    );
  }
}

/** A solution whose sandwich takes other residuals than its own. */
export function withOtherResiduals(solution: LeastSquares, residuals: Float64Array): LeastSquares {
  const { kept, coefficients, tss, root, basis } = solution;
  const meat: LeastSquares['meat'] = (errors = residuals, clusters) => solution.meat(errors, clusters);
  return { kept, coefficients, tss, root, basis, meat, residuals, rss: dot(residuals, residuals) };
}

/** The columns W with (W′W)⁻¹W′ = root basis′: the regressors or, with instruments, their fitted values. */
export function effectiveRegressors({ basis, root, nobs }: Regression): Float64Array[] {
  const columns = basis();
  return transpose(invertUpper(root)).map((weights) => combine(columns, weights, nobs));
}

/** Whether the residuals are only rounding error. */
export const isExact = ({ rss, tss }: Regression): boolean => rss <= 1e-20 * tss;
