// The matrix W, held by its links. Row i has the weights that unit i gives to the others.
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse/symmetric.ts';
import { sum } from '../../numerics/algebra/vectors.ts';

export type Weights = SparseMatrix;

export const sizeOf = ({ starts }: Weights): number => starts.length - 1;
export const linksOf = ({ starts, columns }: Weights, unit: number): Int32Array =>
  columns.subarray(starts[unit], starts[unit + 1]);
export const rowSums = (weights: Weights): Float64Array =>
  new Float64Array(sizeOf(weights)).map((_, i) =>
    sum(weights.values.subarray(weights.starts[i], weights.starts[i + 1])),
  );

/** For each unit, its weight on each neighbour. */
export type Links = Map<number, number>[];

export function weightsFrom(links: Links): Weights {
  const builder = new SparseBuilder(links.length);
  for (const row of links) {
    for (const [to, weight] of row) if (weight !== 0) builder.add(to, weight);
    builder.endRow();
  }
  return builder.finish();
}

export function linksFrom(weights: Weights): Links {
  const { starts, values } = weights;
  return Array.from(
    { length: sizeOf(weights) },
    (_, i) => new Map(Array.from(linksOf(weights, i), (to, k) => [to, values[starts[i] + k]])),
  );
}

export function transposed(weights: Weights): Weights {
  const links: Links = Array.from({ length: sizeOf(weights) }, () => new Map());
  linksFrom(weights).forEach((row, from) => row.forEach((weight, to) => links[to].set(from, weight)));
  return weightsFrom(links);
}

/** Fills each zero with the weight of the opposite link. */
export function symmetrised(weights: Weights): Weights {
  const opposite = linksFrom(transposed(weights));
  return weightsFrom(linksFrom(weights).map((row, i) => new Map([...opposite[i], ...row])));
}

/** The rows and columns `kept`, in that order. */
export function cutTo(weights: Weights, kept: readonly number[]): Weights {
  const places = new Map(kept.map((unit, place) => [unit, place]));
  const links = linksFrom(weights);
  return weightsFrom(
    kept.map(
      (unit) =>
        new Map([...links[unit]].flatMap(([to, weight]) => (places.has(to) ? [[Number(places.get(to)), weight]] : []))),
    ),
  );
}

export function rowStandardised(weights: Weights): Weights {
  const values = weights.values.slice();
  rowSums(weights).forEach((total, i) => {
    for (let k = weights.starts[i]; k < weights.starts[i + 1]; k++) values[k] /= total;
  });
  return { ...weights, values };
}

/** W times `values`, which hold equally many numbers for each unit, one unit after another. */
export function lagged({ starts, columns, values: weights }: Weights, values: Float64Array): Float64Array {
  const width = values.length / (starts.length - 1);
  const result = new Float64Array(values.length);
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const weight = weights[k];
      const from = columns[k] * width;
      for (let t = 0; t < width; t++) result[i * width + t] += weight * values[from + t];
    }
  }
  return result;
}

/** (I - factor W) times `values`. */
export function filtered(weights: Weights, factor: number, values: Float64Array): Float64Array {
  if (factor === 0) return values;
  const result = lagged(weights, values);
  for (let i = 0; i < result.length; i++) result[i] = values[i] - factor * result[i];
  return result;
}

/** The matrix product. */
export function composed(a: Weights, b: Weights): Weights {
  const builder = new SparseBuilder(sizeOf(a));
  for (let i = 0; i < sizeOf(a); i++) {
    for (let k = a.starts[i]; k < a.starts[i + 1]; k++)
      for (let m = b.starts[a.columns[k]]; m < b.starts[a.columns[k] + 1]; m++)
        builder.add(b.columns[m], a.values[k] * b.values[m]);
    builder.endRow();
  }
  return builder.finish();
}

/** tr(A B'): the sum of the products of their entries. */
export function entryProducts(a: Weights, b: Weights): number {
  const row = new Float64Array(sizeOf(a));
  let total = 0;
  for (let i = 0; i < row.length; i++) {
    for (let k = a.starts[i]; k < a.starts[i + 1]; k++) row[a.columns[k]] = a.values[k];
    for (let k = b.starts[i]; k < b.starts[i + 1]; k++) total += row[b.columns[k]] * b.values[k];
    for (const column of linksOf(a, i)) row[column] = 0;
  }
  return total;
}
