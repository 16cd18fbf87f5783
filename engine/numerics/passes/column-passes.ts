// Passes over several long stored columns at once, a column to a thread. Their results wait in the usual caches.
import { isShared } from '../../runtime/arena.ts';
import { shareOut } from '../../runtime/sharing.ts';
import { knownMoments, moments } from '../algebra/vectors.ts';

/** With fewer rows, calling the threads costs more than it saves. */
const FEWEST_ROWS = 2 ** 18;

export const isLongAndStored = (values: Float64Array): boolean => values.length >= FEWEST_ROWS && isShared(values);

export function measureColumns(columns: Float64Array[]): (part: number) => number[] {
  return (part) => {
    const { mean, centredSquares } = moments(columns[part]);
    return [mean, centredSquares];
  };
}

/** Works out `settledMoments` beforehand. */
export function settleMoments(all: Float64Array[]): void {
  const input = [...new Set(all)].filter((values) => isLongAndStored(values) && !knownMoments.has(values));
  const job = { task: 'measureColumns', maker: measureColumns, input, parts: input.length } as const;
  const results = shareOut({ ...job, width: 2, isLong: true });
  input.forEach((values, j) => knownMoments.set(values, { mean: results[2 * j], centredSquares: results[2 * j + 1] }));
}

/** For rows in ascending order of level, so that each level is one run. */
export function meansOfRuns(values: Float64Array, sizes: Int32Array): Float64Array {
  const means = new Float64Array(sizes.length);
  for (let level = 0, row = 0; level < sizes.length; level++) {
    const centre = values[row];
    let total = 0;
    for (const end = row + sizes[level]; row < end; row++) total += values[row] - centre;
    means[level] = centre + total / sizes[level];
  }
  return means;
}

interface Runs {
  columns: Float64Array[];
  sizes: Int32Array;
}

export function averageColumns({ columns, sizes }: Runs): (part: number) => Float64Array {
  return (part) => meansOfRuns(columns[part], sizes);
}

/** `meansOfRuns` of each column. */
export function meansOfColumns(input: Runs): Float64Array[] {
  const [parts, width] = [input.columns.length, input.sizes.length];
  const means = shareOut({ task: 'averageColumns', maker: averageColumns, input, parts, width, isLong: true });
  return input.columns.map((_, j) => means.subarray(j * width, (j + 1) * width));
}
