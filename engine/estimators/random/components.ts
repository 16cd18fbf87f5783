// Variance components from regressions that are two-stage wherever the design has endogenous regressors.
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { groupMeans } from '../../data/group-means.ts';
import { transformDesign, type Design } from '../../model/design.ts';
import { indexEffects } from '../../model/effects.ts';
import { linearIndex } from '../../model/goodness.ts';
import { regress, type Regression } from '../../model/regression.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import { centredSumOfSquares, difference, dot, gather, product } from '../../numerics/vectors.ts';
import { withinRegression } from '../linear/within.ts';

export interface Components {
  idiosyncratic: number;
  /** May be negative. */
  effect: number;
  warnings: string[];
}

/** Says which step the instruments fail in, as the model itself may well be identified. */
function step(where: 'within' | 'between', run: () => Regression): Regression {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== 'not-identified') throw error;
    const message = `The model is not identified ${where} units, which the variance components need: each endogenous regressor takes an excluded instrument of its own that varies ${where} units. Add instruments.`;
    throw new Refusal(error.code, message, error.context);
  }
}

export function withinStep(design: Design): Regression {
  const within = step('within', () => withinRegression(design, indexEffects(design.sample, 'unit')));
  const { noise, name } = design.outcome;
  if (within.rss > noise ** 2 * within.nobs) return within;
  const message = `The regressors and unit effects leave no variation in "${name}", so the errors have no variance. Choose another outcome or estimator.`;
  throw new Refusal('no-variation', message, { field: 'formula' });
}

/** y - xb in levels. */
export function levelResiduals(design: Design, { regressors, coefficients }: Regression): Float64Array {
  const terms = regressors.map(({ name }) => name);
  return difference(design.outcome.values, linearIndex(design, terms, coefficients));
}

/** Each row's fixed effect. */
export function effectsByRow(design: Design, within: Regression): Float64Array {
  const { units } = design.sample;
  return gather(groupMeans(levelResiduals(design, within), units), units.codes);
}

function tooFewUnits(count: number): Refusal {
  const message = `There are too few units (${count}) to estimate the variance of their effects with these regressors. Use fixed effects or fewer regressors.`;
  return new Refusal('too-few-units', message);
}

/** Baltagi and Chang (2000). The trace is that of the regressors' own means, not of their fitted values. */
function swamyArora(design: Design, within: Regression): Components {
  const { units, size } = design.sample;
  const idiosyncratic = within.rss / within.dfResidual;
  const sizes = Float64Array.from(units.sizes);
  const roots = sizes.map(Math.sqrt);
  const means = transformDesign(design, (values) => product(groupMeans(values, units), roots));
  const basis = leastSquares(means.outcome.values, means.regressors).basis();
  if (units.count <= basis.length) throw tooFewUnits(units.count);
  const between = step('between', () => regress(means));
  const trace = basis.reduce((total, column) => total + dot(product(column, column), sizes), 0);
  return { idiosyncratic, effect: (between.rss - between.dfResidual * idiosyncratic) / (size - trace), warnings: [] };
}

function nerlove(design: Design, within: Regression): Components {
  const { units, size } = design.sample;
  if (units.count < 2) throw tooFewUnits(units.count);
  const invariant = within.data.regressors.filter(({ values, noise }) => dot(values, values) <= noise ** 2 * size);
  const warning = `Nerlove’s method counts the influence of time-invariant regressors as part of the effects, which overstates their variance: ${listed(invariant.map(({ name }) => name))}.`;
  return {
    idiosyncratic: within.rss / size,
    effect: (centredSumOfSquares(effectsByRow(design, within)) / size) * (units.count / (units.count - 1)),
    warnings: invariant.length > 0 ? [warning] : [],
  };
}

export const COMPONENT_METHODS = { 'swamy-arora': swamyArora, nerlove };

export type ComponentMethod = keyof typeof COMPONENT_METHODS;
