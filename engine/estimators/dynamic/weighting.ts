// Weighting matrices, each as a W with A = W'W, and the estimate that one gives.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { symmetricEigen } from '../../numerics/algebra/eigen.ts';
import { leastSquares } from '../../numerics/algebra/least-squares.ts';
import {
  identity,
  multiply,
  multiplyVector,
  sandwich,
  submatrix,
  tabulate,
  type Matrix,
} from '../../numerics/algebra/matrix.ts';
import { inverseRoot } from '../../numerics/algebra/semidefinite.ts';
import { gather } from '../../numerics/algebra/vectors.ts';

const DEPENDENT_SHARE = 1e-11;

export interface Weighting {
  /** A row for each dimension that is left, a column for each instrument. */
  whitening: Matrix;
  /** The instruments that it weights. */
  kept: number[];
  singular?: boolean;
}

/** Rows over the instruments of `among`, as rows over all `size` of them. */
function spread(rows: number, entry: (row: number, m: number) => number, among: number[], size: number): Matrix {
  const places = new Int32Array(size).fill(-1);
  among.forEach((j, m) => (places[j] = m));
  return tabulate(rows, size, (row, j) => (places[j] < 0 ? 0 : entry(row, places[j])));
}

/** The inverse of `products` over those instruments of `among` that are independent of earlier ones. */
export function independentWeighting(products: Float64Array[], among: number[]): Weighting {
  const places = Int32Array.from(among);
  const root = inverseRoot(
    among.map((i) => gather(products[i], places)),
    among.map((j) => DEPENDENT_SHARE * products[j][j]),
  );
  return {
    whitening: spread(root[0]?.length ?? 0, (row, m) => root[m][row], among, products.length),
    kept: among.filter((_, m) => root[m].some(Boolean)),
  };
}

type Inverse = 'moore-penrose' | 'scale-free';

/**
 * The inverse of the moments' covariance over the instruments of `first`, or else a generalised one; its rank cannot exceed
 * the number of clusters. The scale-free one is Moore and Penrose's for instruments that `first` has made orthonormal.
 */
export function optimalWeighting(
  products: Float64Array[],
  first: Weighting,
  clusters: number,
  inverse: Inverse,
): Weighting {
  const { kept } = first;
  const regular = independentWeighting(products, kept);
  if (regular.kept.length === kept.length && kept.length <= clusters) return regular;
  const whole = products.map((row) => Array.from(row));
  const orthonormal = symmetricEigen(sandwich(first.whitening, whole));
  const asGiven = spread(kept.length, (row, m) => Number(row === m), kept, products.length);
  const [basis, { values, vectors }] =
    inverse === 'scale-free' ? [first.whitening, orthonormal] : [asGiven, symmetricEigen(submatrix(whole, kept))];
  const countAbove = (all: number[], share: number): number =>
    all.filter((value) => value > share * all[all.length - 1]).length;
  const rank = Math.min(clusters, countAbove(orthonormal.values, DEPENDENT_SHARE), countAbove(values, 1e-16));
  const rows = vectors
    .map((vector, m) => vector.map((value) => value / Math.sqrt(values[m])))
    .slice(values.length - rank);
  return { whitening: multiply(rows, basis), kept, singular: true };
}

export interface Moments {
  /** Z'x for each regressor, and Z'y. */
  regressors: Matrix;
  outcome: number[];
}

export interface Step extends Weighting {
  estimates: number[];
  /** (X'Z A Z'X)^-1 */
  variance: Matrix;
  /** Takes Z'y to the estimates. */
  projection: Matrix;
  /** e'Z A Z'e */
  criterion: number;
}

export function solveStep(moments: Moments, weighting: Weighting): Step {
  const { whitening, kept, singular } = weighting;
  const regressors = moments.regressors.map((sums) => multiplyVector(whitening, sums));
  const solution =
    whitening.length >= regressors.length &&
    leastSquares(
      Float64Array.from(multiplyVector(whitening, moments.outcome)),
      regressors.map((values) => ({
        values: Float64Array.from(values),
        noise: 1e-11 * Math.max(...values.map(Math.abs)),
      })),
    );
  if (!solution || solution.kept.length < regressors.length) {
    const cause = singular
      ? 'The second step is not identified: there are too few units'
      : `The model is not identified: its ${counted(kept.length, 'instrument')} do not suffice`;
    throw new Refusal(
      'not-identified',
      `${cause} for ${counted(regressors.length, 'coefficient')}. Use deeper lags, more instruments or fewer regressors.`,
    );
  }
  const variance = sandwich(solution.root, identity(regressors.length));
  return {
    ...weighting,
    estimates: solution.coefficients,
    variance,
    projection: multiply(multiply(variance, regressors), whitening),
    criterion: solution.rss,
  };
}
