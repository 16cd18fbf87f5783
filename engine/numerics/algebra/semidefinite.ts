import { addScaled, dot } from './vectors.ts';

/**
 * For a positive semidefinite A, the rows of an L such that LL' is a generalised inverse and L'AL = I. Going from
 * left to right, a column is left out if no more than `thresholds[j]` of its diagonal entry remains.
 */
export function inverseRoot(a: readonly Float64Array[], thresholds: ArrayLike<number>): Float64Array[] {
  const kept: number[] = [];
  const lower: Float64Array[] = [];
  a.forEach((entries, j) => {
    const row = new Float64Array(kept.length + 1);
    kept.forEach((i, m) => (row[m] = (entries[i] - dot(row, lower[m], 0, m)) / lower[m][m]));
    const rest = entries[j] - dot(row, row);
    if (!(rest > thresholds[j])) return;
    row[kept.length] = Math.sqrt(rest);
    kept.push(j);
    lower.push(row);
  });
  const root = a.map(() => new Float64Array(kept.length));
  kept.forEach((j, first) => {
    const row = root[j];
    for (let m = first; m < kept.length; m++)
      row[m] = (Number(m === first) - dot(lower[m], row, first, m)) / lower[m][m];
  });
  return root;
}

/** LL' times a vector, for the `root` that `inverseRoot` gives. */
export function applyInverse(root: readonly Float64Array[], vector: Float64Array): Float64Array {
  const coordinates = new Float64Array(root[0]?.length ?? 0);
  root.forEach((row, j) => addScaled(coordinates, vector[j], row));
  return Float64Array.from(root, (row) => dot(row, coordinates));
}
