// Two sets of effects, where the rows come level by level of the larger one. Each step then needs one pass, since a
// level's rows are still in the cache when its mean is known.

export interface Runs {
  starts: Int32Array;
  inverseMasses: Float64Array;
  /** The level of the other set in each row. */
  codes: Int32Array;
  weights: Float64Array;
}

/** Writes the deviations from each run's mean to `into`, and adds them, weighted, to the other set's `sums`. */
export function demeanRuns(
  { starts, inverseMasses, codes, weights }: Runs,
  values: Float64Array,
  into: Float64Array,
  sums: Float64Array,
): void {
  for (let level = 0; level < inverseMasses.length; level++) {
    const from = starts[level];
    const to = starts[level + 1];
    const centre = values[from];
    let total = 0;
    for (let i = from; i < to; i++) total += weights[i] * (values[i] - centre);
    const mean = centre + total * inverseMasses[level];
    for (let i = from; i < to; i++) sums[codes[i]] += weights[i] * (into[i] = values[i] - mean);
  }
}

/** Subtracts the other set's effects, less their mean in each run. */
export function subtractWithinRuns(
  { starts, inverseMasses, codes, weights }: Runs,
  effects: Float64Array,
  values: Float64Array,
): void {
  for (let level = 0; level < inverseMasses.length; level++) {
    const from = starts[level];
    const to = starts[level + 1];
    let total = 0;
    for (let i = from; i < to; i++) total += weights[i] * effects[codes[i]];
    const mean = total * inverseMasses[level];
    for (let i = from; i < to; i++) values[i] -= effects[codes[i]] - mean;
  }
}
