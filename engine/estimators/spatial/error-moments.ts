// The spatial error parameter from moments of residuals (Kapoor, Kelejian and Prucha 2007).
import { composed, entryProducts, filtered, lagged } from '../../data/spatial/weights.ts';
import { slopeAt } from '../../numerics/optimisation/differences.ts';
import { findRoot } from '../../numerics/optimisation/line-search.ts';
import { identity, inner, invertPositive, multiplyVector, scaled, type Matrix } from '../../numerics/algebra/matrix.ts';
import { crossProduct, dot } from '../../numerics/algebra/vectors.ts';
import type { Operator } from './operator.ts';

const GRID_STEPS = 400;

export interface Residuals {
  values: Float64Array;
  divisor: number;
}

export interface ErrorEstimate {
  rho: number;
  /** One for each set of residuals. */
  variances: number[];
  isAtEdge: boolean;
}

/** The weights on the three moments that are best for normal errors. */
export function optimalWeights({ weights, transpose, size }: Operator): Matrix {
  const gram = composed(transpose, weights);
  const [squares, mixed] = [entryProducts(weights, weights), 2 * entryProducts(gram, weights)];
  const covariance = [
    [2 * size, 2 * squares, 0],
    [2 * squares, 2 * entryProducts(gram, gram), mixed],
    [0, mixed, squares + entryProducts(weights, transpose)],
  ];
  return invertPositive(scaled(covariance, 1 / size)) ?? identity(3);
}

/** Minimises the sum over the sets of `shares` times g'(weighting)g. Each set's variance enters linearly. */
export function estimateError(
  operator: Operator,
  sets: Residuals[],
  shares = [1],
  weighting = identity(3),
): ErrorEstimate {
  const { weights, size } = operator;
  const expected = [1, entryProducts(weights, weights) / size, 0];
  const weighted = multiplyVector(weighting, expected);
  const products = sets.map(({ values, divisor }) => {
    const once = lagged(weights, values);
    return scaled(crossProduct([values, once, lagged(weights, once)]), 1 / divisor);
  });
  const fitAt = (rho: number): { variance: number; loss: number }[] =>
    products.map((p) => {
      const of = (j: number, k: number): number =>
        p[j][k] - rho * (p[j + 1][k] + p[j][k + 1]) + rho * rho * p[j + 1][k + 1];
      const moments = [of(0, 0), of(1, 1), of(0, 1)];
      const variance = Math.max(0, inner(weighted, moments) / inner(weighted, expected));
      const gaps = moments.map((moment, j) => moment - variance * expected[j]);
      return { variance, loss: inner(gaps, multiplyVector(weighting, gaps)) };
    });
  const loss = (rho: number): number =>
    inner(
      fitAt(rho).map((fit) => fit.loss),
      shares,
    );
  const bound = operator.range[1];
  const grid = Array.from({ length: GRID_STEPS + 1 }, (_, j) => bound * ((2 * j) / GRID_STEPS - 1));
  // The loss is a quartic, for which these differences are exact.
  const slope = (rho: number): number => slopeAt(loss, rho, 1e-3 * bound);
  const minima = grid
    .slice(1)
    .flatMap((to, j) => (slope(grid[j]) < 0 && slope(to) >= 0 ? [findRoot(slope, grid[j], to)] : []));
  const rho = [...minima, -bound, bound].reduce((a, b) => (loss(b) < loss(a) ? b : a));
  return { rho, variances: fitAt(rho).map(({ variance }) => variance), isAtEdge: Math.abs(rho) === bound };
}

export function filteredVariance({ weights }: Operator, rho: number, { values, divisor }: Residuals): number {
  const errors = filtered(weights, rho, values);
  return dot(errors, errors) / divisor;
}
