// Work on the triangular factor of a tall matrix.
import { triangularFactor } from './blocks.ts';
import type { Matrix } from './matrix.ts';
import { addScaled, dot } from './vectors.ts';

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
