import type { Grouping } from './grouping.ts';

/** The sum in each level, of `values` times `weights` if those are given. */
export function groupSums(values: Float64Array, { codes, count }: Grouping, weights?: Float64Array): Float64Array {
  const sums = new Float64Array(count);
  if (weights) for (let i = 0; i < codes.length; i++) sums[codes[i]] += weights[i] * values[i];
  else for (let i = 0; i < codes.length; i++) sums[codes[i]] += values[i];
  return sums;
}

/** The rows, or the sum of the weights, in each level. */
export function groupMasses(grouping: Grouping, weights?: Float64Array): Float64Array {
  return weights ? groupSums(weights, grouping) : Float64Array.from(grouping.sizes);
}

export function groupMeans(values: Float64Array, grouping: Grouping, weights?: Float64Array): Float64Array {
  const masses = weights ? groupSums(weights, grouping) : grouping.sizes;
  const means = groupSums(values, grouping, weights);
  for (let level = 0; level < means.length; level++) means[level] /= masses[level];
  return means;
}

/** Each value less the entry of `amounts` for its level. */
export function subtractByLevel(
  values: Float64Array,
  { codes }: Grouping,
  amounts: Float64Array,
  into: Float64Array = new Float64Array(values.length),
): Float64Array {
  for (let i = 0; i < codes.length; i++) into[i] = values[i] - amounts[codes[i]];
  return into;
}

/** Deviations from the level's mean. The second pass removes the rounding error of the first, which offset data magnify. */
export function demean(values: Float64Array, grouping: Grouping, weights?: Float64Array): Float64Array {
  const rough = subtractByLevel(values, grouping, groupMeans(values, grouping, weights));
  return subtractByLevel(rough, grouping, groupMeans(rough, grouping, weights), rough);
}

/** Each value less the share `thetas[level]` of its level's mean. */
export function quasiDemean(values: Float64Array, grouping: Grouping, thetas: Float64Array): Float64Array {
  return subtractByLevel(
    values,
    grouping,
    groupMeans(values, grouping).map((mean, level) => thetas[level] * mean),
  );
}
