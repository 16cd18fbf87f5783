// Work on the triangular factor of a tall matrix. ml-matrix's QR holds all rows, and calls collinear columns independent.
import { tallCrossProducts, triangularFactor } from '../passes/blocks.ts';
import { cholesky, inner, invertUpper, transpose, type Matrix } from './matrix.ts';
import { type TallColumns, tallReader, sharedProducts } from '../passes/threaded.ts';
import { isShort, shortFactor } from '../passes/short-columns.ts';
import { addScaled, dot } from './vectors.ts';

const PILOT_ROWS = 8192;
/** Summed over the columns. Within it, forming products costs no more than three of sixteen digits. */
const MOST_INFLATION = 1000;

/** Cholesky's factor of the columns' products, unless their variance inflation is too large for that. */
function factorOfProducts(products: Matrix): Matrix | undefined {
  const lower = cholesky(products);
  if (!lower) return undefined;
  const upper = transpose(lower);
  const inflation = invertUpper(upper).reduce((total, row, j) => total + products[j][j] * inner(row, row), 0);
  return inflation <= MOST_INFLATION ? upper : undefined;
}

/** As `triangularFactor`, but by products, which are faster, where the rows are many and the columns far from collinear. */
export function factorOfRows(columns: TallColumns): Matrix {
  if (isShort(columns)) return shortFactor(columns);
  const [read, { length: width }, { length: rows }] = [tallReader(columns), columns.recipes, columns.recipes[0].base];
  const pilot = (): Matrix => tallCrossProducts(PILOT_ROWS, read, width).map((row) => Array.from(row));
  const isPromising = rows > 8 * PILOT_ROWS && factorOfProducts(pilot());
  return (isPromising && factorOfProducts(sharedProducts(columns))) || triangularFactor(rows, width, read);
}

/** The R of some of the columns, from the R of all. */
export function factorOfColumns(triangle: Matrix, columns: readonly number[]): Matrix {
  return triangularFactor(triangle.length, columns.length, (column, from, to, block) => {
    for (let i = from; i < to; i++) block[i - from] = triangle[i][columns[column]];
  });
}

/** Going from left to right, the columns of which more than `thresholds[j]` is left after those kept before them. */
export function independentColumns(triangle: Matrix, thresholds: readonly number[]): number[] {
  // While no column has been left out, what is left of each is its entry on the diagonal.
  if (thresholds.every((threshold, j) => Math.abs(triangle[j][j]) > threshold)) return thresholds.map((_, j) => j);
  const kept: number[] = [];
  const directions: Float64Array[] = [];
  thresholds.forEach((threshold, j) => {
    const rest = Float64Array.from(triangle, (row) => row[j]);
    // One pass of Gram-Schmidt leaves rounding error along the earlier directions; the second removes it.
    for (let pass = 0; pass < 2; pass++) {
      for (const direction of directions) addScaled(rest, -dot(direction, rest, 0, j + 1), direction, 0, j + 1);
    }
    const norm = Math.sqrt(dot(rest, rest));
    if (!(norm > threshold)) return;
    kept.push(j);
    directions.push(rest.map((value) => value / norm));
  });
  return kept;
}
