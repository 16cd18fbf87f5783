// The passes of least squares for a few rows, as in each unit's own regression. Setting up the kernels would take longer.
import { isStored } from './deferred.ts';
import type { Matrix } from '../algebra/matrix.ts';
import type { TallColumns } from './threaded.ts';

const MOST_CELLS = 1024;
const cells = new Float64Array(MOST_CELLS);

export function isShort({ recipes }: TallColumns): boolean {
  return recipes.length > 0 && recipes[0].base.length * recipes.length <= MOST_CELLS && recipes.every(isStored);
}

/** Writes the columns to `cells`, one after another. */
function load({ recipes, offsets }: TallColumns, rows: number): void {
  for (let j = 0; j < recipes.length; j++) {
    const { base } = recipes[j];
    const amount = offsets ? offsets.amounts[j] : 0;
    for (let i = 0; i < rows; i++)
      cells[j * rows + i] = offsets && amount !== 0 ? base[i] - amount * offsets.intercept[i] : base[i];
  }
}

function productOf(a: number, b: number, rows: number): number {
  let total = 0;
  for (let i = 0; i < rows; i++) total += cells[a + i] * cells[b + i];
  return total;
}

/** As `triangularFactor`. A reflection into a triangle of zeros is a step of modified Gram-Schmidt (Björck and Paige 1992). */
export function shortFactor(columns: TallColumns): Matrix {
  const [{ length: width }, { length: rows }] = [columns.recipes, columns.recipes[0].base];
  load(columns, rows);
  return columns.recipes.map((_, j) => {
    const pivot = j * rows;
    const squares = productOf(pivot, pivot, rows);
    const norm = Math.sqrt(squares);
    const row = new Array<number>(width);
    for (let c = 0; c < width; c++) {
      const product = c > j && squares > 0 ? productOf(pivot, c * rows, rows) : 0;
      row[c] = c === j ? norm : product && product / norm;
      if (product === 0) continue;
      const share = product / squares;
      for (let i = 0; i < rows; i++) cells[c * rows + i] -= share * cells[pivot + i];
    }
    return row;
  });
}

export function shortCombination(columns: TallColumns, weights: number[]): Float64Array {
  const rows = columns.recipes[0].base.length;
  load(columns, rows);
  const result = new Float64Array(rows);
  for (let j = 0; j < weights.length; j++) for (let i = 0; i < rows; i++) result[i] += weights[j] * cells[j * rows + i];
  return result;
}
