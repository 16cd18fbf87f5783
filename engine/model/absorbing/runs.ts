// Two sets of effects, where the rows come level by level of the larger one. Each step then needs one pass, since a
// level's rows are still in the cache when its mean is known.

import { isLongAndStored } from '../../numerics/passes/column-passes.ts';
import { applyInverse } from '../../numerics/algebra/semidefinite.ts';
import { shareOut } from '../../runtime/sharing.ts';

export interface Runs {
  starts: Int32Array;
  inverseMasses: Float64Array;
  /** The level of the other set in each row. */
  codes: Int32Array;
  weights?: Float64Array;
}

/** Stores each run's mean, and adds the deviations from it, weighted, to the other set's `sums`. */
function collectRuns(
  { starts, inverseMasses, codes, weights }: Runs,
  values: Float64Array,
  means: Float64Array,
  sums: Float64Array,
): void {
  for (let level = 0; level < inverseMasses.length; level++) {
    const from = starts[level];
    const to = starts[level + 1];
    const centre = values[from];
    let total = 0;
    if (weights) for (let i = from; i < to; i++) total += weights[i] * (values[i] - centre);
    else for (let i = from; i < to; i++) total += values[i] - centre;
    const mean = (means[level] = centre + total * inverseMasses[level]);
    if (weights) for (let i = from; i < to; i++) sums[codes[i]] += weights[i] * (values[i] - mean);
    else for (let i = from; i < to; i++) sums[codes[i]] += values[i] - mean;
  }
}

/** Lowers each run's mean by that of the other set's effects. */
function subtractRunMeans(
  { starts, inverseMasses, codes, weights }: Runs,
  effects: Float64Array,
  means: Float64Array,
): void {
  for (let level = 0, i = 0; level < inverseMasses.length; level++) {
    const to = starts[level + 1];
    let total = 0;
    if (weights) for (; i < to; i++) total += weights[i] * effects[codes[i]];
    else for (; i < to; i++) total += effects[codes[i]];
    means[level] -= total * inverseMasses[level];
  }
}

interface Sweeps {
  runs: Runs;
  /** Of the other set's reduced system, as `inverseRoot` gives it. */
  root: Float64Array[];
  columns: Float64Array[];
}

/** For one column: what is taken from each run, and then the other set's effects. */
export function sweepColumns({ runs, root, columns }: Sweeps): (part: number) => Float64Array {
  const amounts = new Float64Array(runs.inverseMasses.length + root.length);
  const [means, sums] = [amounts.subarray(0, -root.length), amounts.subarray(-root.length)];
  return (part) => {
    collectRuns(runs, columns[part], means, sums.fill(0));
    sums.set(applyInverse(root, sums));
    subtractRunMeans(runs, sums, means);
    return amounts;
  };
}

/** Both sets' effects in each of the columns. */
export function sweepRuns(input: Sweeps): Float64Array[][] {
  const { columns, runs, root } = input;
  const width = runs.inverseMasses.length + root.length;
  const job = { task: 'sweepColumns', maker: sweepColumns, input, parts: columns.length, width } as const;
  const all = shareOut({ ...job, isLong: columns.every(isLongAndStored) });
  return columns.map((_, j) => {
    const own = all.subarray(j * width, (j + 1) * width);
    return [own.subarray(0, -root.length), own.subarray(-root.length)];
  });
}
