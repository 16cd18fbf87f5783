// The columns of a regression times its errors, reduced to a triangle without being held whole.
import { eachStretch, scoreSums, triangularFactor, type BlockReader } from './blocks.ts';
import { kernels } from '../kernels/index.ts';
import type { Matrix } from '../algebra/matrix.ts';
import { type TallColumns, sharedScoreFactor, factorOfStored, tallReader } from './threaded.ts';

/** Rows divided into levels 0 to count - 1. */
export interface Clusters {
  codes: Int32Array;
  count: number;
  /** Where each level's rows begin, and last their number; only if they come level by level. */
  starts?: Int32Array;
}

/** The kernels' memory never shrinks. */
const MOST_SUMS = 2 ** 24;

/**
 * As `factorOfScores` in one pass, for errors that are the columns and then the outcome times `weights`. Nothing if the
 * clusters are too many.
 */
export function factorOfOwnScores(
  columns: TallColumns,
  weights: number[],
  { codes, count, starts }: Clusters,
): Matrix | undefined {
  const size = weights.length - 1;
  if (size === 0 || 2 * count > codes.length) return undefined;
  if (starts) return sharedScoreFactor(columns, weights, starts);
  if (count * size > MOST_SUMS) return undefined;
  return factorOfStored(scoreSums(tallReader(columns), weights, codes, count), size);
}

/** The scores are summed within `clusters`, if there are any. `read` must not need spare room. */
export function factorOfScores(read: BlockReader, columns: number, errors: Float64Array, clusters?: Clusters): Matrix {
  const readScores = (j: number, from: number, to: number, block: Float64Array): void => {
    read(j, from, to, block, block);
    kernels().multiply(block, errors, from, to);
  };
  if (!clusters) return triangularFactor(errors.length, columns, readScores);
  const { codes, count, starts } = clusters;
  if (starts) {
    return triangularFactor(count, columns, (j, first, end, sums, spare) => {
      sums.fill(0);
      for (let from = starts[first]; from < starts[end]; from += spare.length) {
        const to = Math.min(starts[end], from + spare.length);
        readScores(j, from, to, spare);
        kernels().addByLevel(spare, codes, from, to, sums, first);
      }
    });
  }
  const all = Array.from({ length: columns }, (_, j) => {
    const sums = new Float64Array(count);
    eachStretch(errors.length, (from, to, block) => {
      readScores(j, from, to, block);
      kernels().addByLevel(block, codes, from, to, sums, 0);
    });
    return sums;
  });
  return triangularFactor(count, columns, (j, from, to, target) => target.set(all[j].subarray(from, to)));
}
