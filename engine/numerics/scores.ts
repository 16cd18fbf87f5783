// The columns of a regression times its errors, reduced to a triangle without being held whole.
import { eachStretch, triangularFactor, type BlockReader } from './blocks.ts';
import { kernels } from './kernels/index.ts';
import type { Matrix } from './matrix.ts';

/** Rows divided into levels 0 to count - 1. */
export interface Clusters {
  codes: Int32Array;
  count: number;
  /** Where each level's rows begin, and last their number; only if they come level by level. */
  starts?: Int32Array;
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
