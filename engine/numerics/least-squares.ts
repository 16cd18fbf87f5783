import { invertUpper, multiplyVector, submatrix, type Matrix } from './matrix.ts';
import { factorOfColumns, independentColumns, triangularFactor, type BlockReader } from './qr.ts';
import { addScaled, BLOCK_ROWS, centredSumOfSquares, dot } from './vectors.ts';

/** A column is collinear when less than this share of its own centred norm is left. */
const COLLINEAR_SHARE = 1e-8;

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
  residuals: Float64Array;
  rss: number;
  /** (X'X)^-1 = root root'. */
  root: Matrix;
  /** Computes X root, whose columns are orthonormal. Sums of products keep their digits in this basis. */
  basis: () => Float64Array[];
}

/** The `noise` of a column of data, taken before any transformation. */
export function noiseOf(values: Float64Array): number {
  const size = 1e-13 * Math.sqrt(dot(values, values)) + 1e-9 * Math.sqrt(centredSumOfSquares(values));
  return size / Math.sqrt(values.length);
}

export function asPredictor(values: Float64Array): Predictor {
  return { values, noise: noiseOf(values) };
}

/** Reads each column less `shifts[j]` times the first. Taking the intercept out first keeps the digits of offset data. */
function shiftedReader(columns: Float64Array[], shifts: number[]): BlockReader {
  const first = columns[0];
  return (column, from, to, block) => {
    const values = columns[column];
    const shift = shifts[column];
    for (let i = from; i < to; i++) block[i - from] = values[i] - shift * first[i];
  };
}

/** Tall products of the columns `used` with each of `weights`, block by block. */
function combineBlocks(rows: number, read: BlockReader, used: number[], weights: Matrix): Float64Array[] {
  const results = weights.map(() => new Float64Array(rows));
  const blocks = used.map(() => new Float64Array(BLOCK_ROWS));
  for (let from = 0; from < rows; from += BLOCK_ROWS) {
    const to = Math.min(rows, from + BLOCK_ROWS);
    blocks.forEach((block, j) => read(used[j], from, to, block));
    weights.forEach((row, r) => {
      const target = results[r].subarray(from, to);
      row.forEach((weight, j) => weight !== 0 && addScaled(target, weight, blocks[j]));
    });
  }
  return results;
}

function collinearityThreshold(predictor: Predictor, column: number[], hasIntercept: boolean): number {
  const own = hasIntercept
    ? column.reduce((total, value) => total + value * value, 0)
    : centredSumOfSquares(predictor.values);
  return Math.max(COLLINEAR_SHARE * Math.sqrt(own), predictor.noise * Math.sqrt(predictor.values.length));
}

/** Least squares by orthogonal factorisation. A predictor that is collinear with earlier ones is left out. */
export function leastSquares(outcome: Float64Array, predictors: readonly Predictor[]): LeastSquares {
  const rows = outcome.length;
  const columns = [...predictors.map((predictor) => predictor.values), outcome];
  const firstSquares = predictors[0]?.intercept ? dot(columns[0], columns[0]) : 0;
  const hasIntercept = firstSquares > 0 && Math.sqrt(firstSquares / rows) > predictors[0].noise;
  const shifts = columns.map((values, j) => (hasIntercept && j > 0 ? dot(columns[0], values) / firstSquares : 0));
  const read = shiftedReader(columns, shifts);

  const full = triangularFactor(rows, columns.length, read);
  const thresholds = predictors.map((predictor, j) =>
    collinearityThreshold(
      predictor,
      full.map((row) => row[j]),
      hasIntercept,
    ),
  );
  const kept = independentColumns(full, thresholds);
  const used = [...kept, predictors.length];
  const triangle = kept.length === predictors.length ? full : factorOfColumns(full, used);

  const positions = kept.map((_, j) => j);
  const shiftedRoot = invertUpper(submatrix(triangle, positions));
  const coefficients = multiplyVector(
    shiftedRoot,
    positions.map((i) => triangle[i][kept.length]),
  );
  const [residuals] = combineBlocks(rows, read, used, [[...coefficients.map((b) => -b), 1]]);

  const root = shiftedRoot.map((row) => [...row]);
  if (hasIntercept) {
    coefficients[0] += shifts[predictors.length];
    for (let j = 1; j < kept.length; j++) {
      coefficients[0] -= shifts[kept[j]] * coefficients[j];
      for (let c = j; c < kept.length; c++) root[0][c] -= shifts[kept[j]] * shiftedRoot[j][c];
    }
  }
  const basis = (): Float64Array[] =>
    combineBlocks(
      rows,
      read,
      kept,
      positions.map((c) => shiftedRoot.map((row) => row[c])),
    );
  return { kept, coefficients, residuals, rss: dot(residuals, residuals), root, basis };
}
