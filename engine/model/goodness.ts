// Measures of fit.
import { demean, groupMeans } from '../data/group-means.ts';
import { leastSquares, noiseOf } from '../numerics/least-squares.ts';
import { centredSumOfSquares, combine, correlation, dot } from '../numerics/vectors.ts';
import type { Design } from './design.ts';
import type { Regression } from './regression.ts';

/** Centred if the regression has an intercept. */
export function rSquared({ data, regressors, rss }: Regression): number {
  const { values } = data.outcome;
  return 1 - rss / (regressors[0]?.intercept ? leastSquares(values, [regressors[0]]).rss : dot(values, values));
}

/** xb on the untransformed data, without any effects. */
export function linearIndex(design: Design, terms: readonly string[], estimates: readonly number[]): Float64Array {
  const coefficients = new Map(terms.map((term, j) => [term, estimates[j]]));
  const used = design.regressors.filter(({ name }) => coefficients.has(name));
  const weights = used.map(({ name }) => coefficients.get(name) ?? 0);
  return combine(
    used.map(({ values }) => values),
    weights,
    design.sample.size,
  );
}

/** The squared correlations of y with xb within units, between units and overall. Undefined ones are left out. */
export function panelRSquareds(design: Design, { regressors, coefficients }: Regression): Record<string, number> {
  const { units } = design.sample;
  const outcome = design.outcome.values;
  const index = linearIndex(
    design,
    regressors.map(({ name }) => name),
    coefficients,
  );
  const views: Record<string, (values: Float64Array) => Float64Array> = {
    r2Within: (values) => demean(values, units),
    r2Between: (values) => groupMeans(values, units),
    r2Overall: (values) => values,
  };
  const noises = [design.outcome.noise, noiseOf(index)];
  const entries = Object.entries(views).flatMap(([key, view]) => {
    const pair = [view(outcome), view(index)];
    const varies = pair.every((values, i) => centredSumOfSquares(values) > noises[i] ** 2 * values.length);
    return varies ? [[key, correlation(pair[0], pair[1]) ** 2]] : [];
  });
  return Object.fromEntries(entries);
}
