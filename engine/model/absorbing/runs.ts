// Two sets of effects, where the rows come level by level of the larger one. Each step then needs one pass, since a
// level's rows are still in the cache when its mean is known.

export interface Runs {
  starts: Int32Array;
  inverseMasses: Float64Array;
  /** The level of the other set in each row. */
  codes: Int32Array;
  weights?: Float64Array;
}

/** Stores each run's mean, and adds the deviations from it, weighted, to the other set's `sums`. */
export function collectRuns(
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
export function subtractRunMeans(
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
