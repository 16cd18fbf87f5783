// An unrestricted covariance of the errors within a block: a unit over its periods, or a period over its units.
import { rowsByLevel, type Grouping } from '../../data/grouping.ts';
import { gatherCodes } from '../../numerics/algebra/vectors.ts';

export interface Block {
  rows: Int32Array;
  /** The ascending place of each row in Sigma. */
  places: Int32Array;
}

/** An entry of a symmetric matrix, for `row` >= `column`. */
export type LowerEntry = (row: number, column: number) => number;

export function blocksOf(outer: Grouping, inner: Grouping): Block[] {
  const { starts, rows } = rowsByLevel(outer);
  const places = gatherCodes(inner.codes, rows);
  return Array.from({ length: outer.count }, (_, level) => ({
    rows: rows.subarray(starts[level], starts[level + 1]),
    places: places.subarray(starts[level], starts[level + 1]),
  }));
}

/** For each pair of places, the mean of `measure` over the blocks that have both. */
export function pairwiseMeans(
  residuals: Float64Array,
  blocks: readonly Block[],
  side: number,
  measure: (a: number, b: number) => number,
): LowerEntry {
  const sums = new Float64Array(side * side);
  const counts = new Int32Array(side * side);
  for (const { rows, places } of blocks) {
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j <= i; j++) {
        const cell = places[i] * side + places[j];
        sums[cell] += measure(residuals[rows[i]], residuals[rows[j]]);
        counts[cell]++;
      }
    }
  }
  return (row, column) => sums[row * side + column] / counts[row * side + column];
}

/** The blocks that have the same places, and so share a covariance. */
export function byPattern(blocks: readonly Block[]): Block[][] {
  const patterns = new Map<string, Block[]>();
  for (const block of blocks) {
    const key = block.places.join();
    const alike = patterns.get(key);
    if (alike) alike.push(block);
    else patterns.set(key, [block]);
  }
  return [...patterns.values()];
}
