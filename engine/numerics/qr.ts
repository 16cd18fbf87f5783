// Householder QR that keeps only R. Each block of rows is folded into the triangle so far, so memory does not grow with n.
import { zeros, type Matrix } from './matrix.ts';
import { addScaled, BLOCK_ROWS, dot } from './vectors.ts';

/** Writes rows `from` to `to` of a column to the start of `block`. */
export type BlockReader = (column: number, from: number, to: number, block: Float64Array) => void;

function foldBlock(triangle: Matrix, blocks: Float64Array[], rows: number): void {
  for (let j = 0; j < blocks.length; j++) {
    const pivot = blocks[j];
    const below = dot(pivot, pivot, 0, rows);
    if (below === 0) continue;
    const row = triangle[j];
    const norm = Math.sqrt(row[j] * row[j] + below) * (row[j] > 0 ? -1 : 1);
    const head = row[j] - norm;
    const scale = 2 / (head * head + below);
    row[j] = norm;
    for (let c = j + 1; c < blocks.length; c++) {
      const share = scale * (head * row[c] + dot(pivot, blocks[c], 0, rows));
      row[c] -= share * head;
      addScaled(blocks[c], -share, pivot, 0, rows);
    }
  }
}

/** The upper triangular R of a tall matrix A, with R'R = A'A. */
export function triangularFactor(rows: number, columns: number, read: BlockReader): Matrix {
  const triangle = zeros(columns);
  const blocks = Array.from({ length: columns }, () => new Float64Array(Math.min(rows, BLOCK_ROWS)));
  for (let from = 0; from < rows; from += BLOCK_ROWS) {
    const to = Math.min(rows, from + BLOCK_ROWS);
    blocks.forEach((block, column) => read(column, from, to, block));
    foldBlock(triangle, blocks, to - from);
  }
  return triangle;
}

/** The R of some of the columns, from the R of all. */
export function factorOfColumns(triangle: Matrix, columns: readonly number[]): Matrix {
  return triangularFactor(triangle.length, columns.length, (column, from, to, block) => {
    for (let i = from; i < to; i++) block[i - from] = triangle[i][columns[column]];
  });
}

/** Going from left to right, the columns of which more than `thresholds[j]` is left after those kept before them. */
export function independentColumns(triangle: Matrix, thresholds: readonly number[]): number[] {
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
