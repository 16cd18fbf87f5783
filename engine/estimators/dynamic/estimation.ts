// One and two steps of GMM, and their variances (Arellano and Bond 1991; Windmeijer 2005).
import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import type { NamedClusters } from '../../model/covariance/own-clusters.ts';
import { readerOf, tallProducts } from '../../numerics/passes/blocks.ts';
import {
  added,
  multiply,
  multiplyVector,
  sandwich,
  scaled,
  transpose,
  type Matrix,
} from '../../numerics/algebra/matrix.ts';
import { dot } from '../../numerics/algebra/vectors.ts';
import { assumedCovariance } from './equations.ts';
import type { InstrumentMatrix } from './instrument-matrix.ts';
import type { GmmOptions } from './options.ts';
import { independentWeighting, optimalWeighting, solveStep, type Moments, type Step } from './weighting.ts';

export interface Problem {
  instruments: InstrumentMatrix;
  /** By equations. */
  outcome: Float64Array;
  regressors: Float64Array[];
  /** The outcome and then the regressors, by rows of the sample. */
  levels: Float64Array[];
  clusters: NamedClusters;
  options: Pick<GmmOptions, 'steps' | 'firstStep' | 'method' | 'generalisedInverse'>;
}

type Solved = Step & { residuals: Float64Array };

export interface Gmm extends Problem {
  moments: Moments;
  /** The sum of Z'HZ, and S. */
  assumed: Float64Array[];
  scores: Float64Array[];
  /** The instruments in the order in which dependent ones are discarded. */
  order: number[];
  first: Solved;
  /** Absent if one step was asked for and there are too few units for a second. */
  second?: Solved;
  last: Solved;
}

export function estimate(problem: Problem): Gmm {
  const { instruments, outcome, regressors, clusters, options } = problem;
  const { columns, equations } = instruments;
  const variables = [outcome, ...regressors];
  const [ofOutcome, ...ofRegressors] = instruments.sums(variables.map((values) => ({ values })));
  const moments = { regressors: ofRegressors, outcome: ofOutcome };
  const solved = (step: Step): Solved => ({
    ...step,
    residuals: tallProducts(outcome.length, readerOf(variables), [[1, ...step.estimates.map((b) => -b)]])[0],
  });
  const order = [...columns.keys()].sort((a, b) => columns[a].rank - columns[b].rank);
  const assumed = instruments.weighted(assumedCovariance(equations, options.firstStep));
  const first = solved(solveStep(moments, independentWeighting(assumed, order)));
  const scores = instruments.scoreProducts(first.residuals);
  let second: Solved | undefined;
  try {
    second = solved(solveStep(moments, optimalWeighting(scores, first, clusters.count, options.generalisedInverse)));
  } catch (error) {
    if (options.steps === 2 || !(error instanceof Refusal)) throw error;
  }
  return {
    ...problem,
    moments,
    assumed,
    scores,
    order,
    first,
    second,
    last: (options.steps === 2 && second) || first,
  };
}

/** The variance of the idiosyncratic error, and the number of residuals behind it. */
export function errorVariance(
  { instruments: { equations }, options }: Gmm,
  { residuals }: Solved,
): { sigma2: number; count: number } {
  const isIdentity = options.firstStep === 'identity';
  const [from, to] =
    isIdentity && options.method === 'system' ? [equations.transformed, equations.count] : [0, equations.transformed];
  const count = to - from;
  return {
    sigma2: dot(residuals, residuals, from, to) / count / (isIdentity || equations.byDeviations ? 1 : 2),
    count,
  };
}

/** Allows for the weights having been estimated. */
function windmeijer({ instruments, regressors, first }: Gmm, second: Solved, oneStep: Matrix): Matrix {
  const { whitening, projection, variance } = second;
  const [sums] = instruments.sums([{ values: second.residuals }]);
  const fitted = instruments.times(multiply([multiplyVector(whitening, sums)], whitening)[0]);
  const byCluster = (values: Float64Array): Float64Array => groupSums(values, instruments.equations.byCluster, fitted);
  const ofErrors = byCluster(first.residuals);
  const halves = instruments.sums([
    ...regressors.map((values) => ({ values, factors: ofErrors })),
    ...regressors.map((values) => ({ values: first.residuals, factors: byCluster(values) })),
  ]);
  const slopes = multiply(
    projection,
    transpose(added(halves.slice(0, regressors.length), halves.slice(regressors.length))),
  );
  const cross = multiply(slopes, variance);
  return added(added(variance, added(cross, transpose(cross))), sandwich(slopes, oneStep));
}

/** Before any small-sample factor. */
export function varianceOf(gmm: Gmm, isRobust: boolean): Matrix {
  const { first, last, scores } = gmm;
  if (!isRobust) return last === first ? scaled(first.variance, errorVariance(gmm, first).sigma2) : last.variance;
  const oneStep = sandwich(
    first.projection,
    scores.map((row) => Array.from(row)),
  );
  return last === first ? oneStep : windmeijer(gmm, last, oneStep);
}
