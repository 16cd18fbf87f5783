// Quantiles by selection, which takes a few passes where sorting a million values takes twenty.

/** Rearranges `values` from `from` on, so that position `rank` holds what it would if they were sorted. */
function select(values: Float64Array, rank: number, from: number): number {
  let [low, high] = [from, values.length - 1];
  for (let round = 0; low < high; round++) {
    // Some orders defeat the choice of pivot; sorting what is left bounds the time.
    if (round === 64) return values.subarray(low, high + 1).sort()[rank - low];
    const pivot = values[(low + high) >> 1];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** Hyndman and Fan's type 7, as in R, at ascending `probabilities`. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const scratch = values.slice();
  let settled = 0;
  return probabilities.map((probability) => {
    const position = (values.length - 1) * probability;
    const below = select(scratch, Math.floor(position), settled);
    settled = Math.floor(position);
    return below + (position - settled) * (select(scratch, Math.ceil(position), settled) - below);
  });
}

export const median = (values: Float64Array): number => quantiles(values, [0.5])[0];
