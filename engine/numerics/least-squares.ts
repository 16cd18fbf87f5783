import { tallProducts, type BlockReader } from './blocks.ts';
import { readRecipe, recipeOf, type Recipe } from './deferred.ts';
import {
  identity,
  inner,
  invertUpper,
  multiply,
  multiplyVector,
  sandwich,
  scaled,
  submatrix,
  transpose,
  type Matrix,
} from './matrix.ts';
import { factorOfColumns, factorOfRows, independentColumns } from './qr.ts';
import { factorOfOwnScores, factorOfScores, type Clusters } from './scores.ts';
import { centredSumOfSquares, dot, settledMoments } from './vectors.ts';

/** A column is collinear when less than this share of its own centred norm is left. */
const COLLINEAR_SHARE = 1e-8;
/** A column is offset if the intercept explains this share of its first rows' squares. */
const [OFFSET_SHARE, OFFSET_ROWS] = [0.9, 256];

export interface Predictor {
  values: Float64Array;
  /** The size, per row, of what is only rounding error. A demeaned constant is small, not zero. */
  noise: number;
  /** Marks the intercept, which must come first. A transformation may have made its values differ. */
  intercept?: boolean;
}

export interface LeastSquares {
  /** Positions of the independent predictors. Everything below refers to these. */
  kept: number[];
  coefficients: number[];
  /** Computed when first asked for. */
  readonly residuals: Float64Array;
  rss: number;
  /** The outcome's sum of squares; centred if there is an intercept. */
  tss: number;
  /** (X'X)^-1 = root root'. */
  root: Matrix;
  /** Computes X root, whose columns are orthonormal. Sums of products keep their digits in this basis. */
  basis: (factor?: number) => Float64Array[];
  /** S'S, where S has the rows of that basis times `errors` (or else the residuals), summed within `clusters` if there are any. */
  meat: (errors?: Float64Array, clusters?: Clusters) => Matrix;
}

/** The `noise` of a column of data, taken before any transformation. */
export function noiseOf(values: Float64Array): number {
  const { mean, centredSquares } = settledMoments(values);
  const variance = centredSquares / values.length;
  return 1e-13 * Math.sqrt(mean * mean + variance) + 1e-9 * Math.sqrt(variance);
}

export function asPredictor(values: Float64Array): Predictor {
  return { values, noise: noiseOf(values) };
}

function subtractMultiple(factor: number, column: Float64Array, from: number, to: number, block: Float64Array): void {
  for (let i = from; i < to; i++) block[i - from] -= factor * column[i];
}

/** Each column's rough coefficient on the intercept, where that dwarfs the rest of it. Taking it out first keeps the digits of offset data. */
function roughOffsets(recipes: Recipe[], { noise }: Predictor): number[] {
  const starts = recipes.map((recipe) => {
    const start = new Float64Array(Math.min(OFFSET_ROWS, recipe.base.length));
    readRecipe(recipe, 0, start.length, start);
    return start;
  });
  const squares = dot(starts[0], starts[0]);
  return starts.map((start, j) => {
    const offset = j > 0 && squares > noise ** 2 * start.length ? dot(starts[0], start) / squares : 0;
    return offset ** 2 * squares > OFFSET_SHARE * dot(start, start) ? offset : 0;
  });
}

/** Least squares by orthogonal factorisation. A predictor that is collinear with earlier ones is left out. */
export function leastSquares(outcome: Float64Array | Predictor, predictors: readonly Predictor[]): LeastSquares {
  const recipes = [...predictors, 'noise' in outcome ? outcome : { values: outcome }].map(recipeOf);
  const rows = recipes[0].base.length;
  const offsets = predictors[0]?.intercept ? roughOffsets(recipes, predictors[0]) : recipes.map(() => 0);
  const first = offsets.some(Boolean) ? predictors[0].values : undefined;
  const readerOf =
    (columns: number[]): BlockReader =>
    (position, from, to, block) => {
      const j = columns[position];
      readRecipe(recipes[j], from, to, block);
      if (first && offsets[j] !== 0) subtractMultiple(offsets[j], first, from, to, block);
    };

  const full = factorOfRows(rows, recipes.length, readerOf([...recipes.keys()]));
  const intercept =
    first !== undefined || (predictors[0]?.intercept && Math.abs(full[0][0]) > predictors[0].noise * Math.sqrt(rows));
  const squares = transpose(full)
    .map((column) => column.slice(intercept ? 1 : 0))
    .map((column) => inner(column, column));
  const thresholds = predictors.map(({ noise }, j) => {
    const own = intercept || recipes[j].shifts.length > 0 ? squares[j] : centredSumOfSquares(predictors[j].values);
    return Math.max(COLLINEAR_SHARE * Math.sqrt(own), noise * Math.sqrt(rows));
  });
  if (first) thresholds[0] = 0;
  const kept = independentColumns(full, thresholds);
  const used = [...kept, predictors.length];
  const triangle = kept.length === predictors.length ? full : factorOfColumns(full, used);

  const positions = [...kept.keys()];
  const shiftedRoot = invertUpper(submatrix(triangle, positions));
  const coefficients = multiplyVector(
    shiftedRoot,
    positions.map((i) => triangle[i][kept.length]),
  );
  const residualWeights = [...coefficients.map((b) => -b), 1];
  let known: Float64Array | undefined;
  const residuals = (): Float64Array => (known ??= tallProducts(rows, readerOf(used), [residualWeights])[0]);

  const root = shiftedRoot.map((row) => [...row]);
  if (intercept) {
    coefficients[0] += offsets[predictors.length];
    for (let j = 1; j < kept.length; j++) {
      coefficients[0] -= offsets[kept[j]] * coefficients[j];
      for (let c = j; c < kept.length; c++) root[0][c] -= offsets[kept[j]] * shiftedRoot[j][c];
    }
  }
  return {
    kept,
    coefficients,
    get residuals() {
      return residuals();
    },
    rss: triangle[kept.length][kept.length] ** 2,
    tss: squares[predictors.length],
    root,
    basis: (factor = 1) => tallProducts(rows, readerOf(kept), scaled(transpose(shiftedRoot), factor)),
    meat(errors, clusters) {
      // Two-stage least squares corrects the residuals in place, so those that exist are the ones to use.
      const direct = !errors && !known && clusters && factorOfOwnScores(readerOf(used), residualWeights, clusters);
      const factor = direct || factorOfScores(readerOf(kept), kept.length, errors ?? residuals(), clusters);
      const rotated = multiply(factor, shiftedRoot);
      return sandwich(transpose(rotated), identity(kept.length));
    },
  };
}
