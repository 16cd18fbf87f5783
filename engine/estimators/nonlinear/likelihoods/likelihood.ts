// What the likelihoods share. Their parameters are the coefficients on `columns`, followed by auxiliary ones.
import { groupSums } from '../../../data/group-means.ts';
import type { Grouping } from '../../../data/grouping.ts';
import { tallCrossProducts, type BlockReader } from '../../../numerics/passes/blocks.ts';
import { readRecipe } from '../../../numerics/passes/deferred.ts';
import { tabulate, type Matrix } from '../../../numerics/algebra/matrix.ts';
import type { Evaluation } from '../../../numerics/optimisation/newton.ts';
import { addScaled, combine, product } from '../../../numerics/algebra/vectors.ts';
import type { Point } from '../densities/density.ts';

export interface IndexData {
  outcome: Float64Array;
  columns: Float64Array[];
  offset?: Float64Array;
  weights?: Float64Array;
  /** Rows come unit by unit. */
  units: Grouping;
}

export interface Scored extends Evaluation {
  /** For each parameter, the score of each term of the likelihood: a row or a unit. `clusters` sums them up. */
  scores(clusters?: Grouping): Float64Array[];
}

export type Likelihood = (parameters: number[]) => Scored;

export function summed(values: Float64Array, clusters?: Grouping, factors?: Float64Array): Float64Array {
  return clusters ? groupSums(values, clusters, factors) : factors ? product(values, factors) : values;
}

export function indexOf({ columns, offset, outcome }: IndexData, parameters: number[]): Float64Array {
  const index = combine(columns, parameters, outcome.length);
  if (offset) addScaled(index, 1, offset);
  return index;
}

/** X' diag(weights) X */
export function weightedProducts(columns: Float64Array[], weights: Float64Array): Matrix {
  const { length } = columns;
  if (length === 0) return [];
  const read: BlockReader = (j, from, to, block) =>
    readRecipe({ base: columns[j % length], shifts: [], scales: j < length ? weights : undefined }, from, to, block);
  const products = tallCrossProducts(weights.length, read, length, length);
  return tabulate(length, length, (j, k) => products[Math.max(j, k)][Math.min(j, k)]);
}

/** Sums up minus the Hessian. Only its lower triangle is filled until `finished`. */
export class Information {
  readonly lower: Float64Array[];

  constructor(
    private readonly columns: Float64Array[],
    size: number,
  ) {
    this.lower = Array.from({ length: size }, () => new Float64Array(size));
  }

  /** Adds `weight` times the outer product of `vector`. */
  addOuter(vector: Float64Array, weight: number, from = 0): void {
    for (let j = 0; j < this.lower.length; j++) {
      const row = this.lower[j];
      const value = weight * vector[from + j];
      for (let k = 0; k <= j; k++) row[k] += value * vector[from + k];
    }
  }

  /** Adds `value` times a row's regressors to the entries of the parameter at `place`. */
  addCross(place: number, row: number, value: number): void {
    const target = this.lower[place];
    for (let j = 0; j < this.columns.length; j++) target[j] += value * this.columns[j][row];
  }

  /** The parts of a point that involve auxiliary parameters alone. */
  addAuxiliary({ placeA, placeB, aa, ab, bb }: Point, weight: number): void {
    const first = this.columns.length;
    if (placeA >= 0) this.lower[first + placeA][first + placeA] -= weight * aa;
    if (placeB >= 0) this.lower[first + placeB][first + placeB] -= weight * bb;
    if (placeA >= 0 && placeB >= 0) this.lower[first + placeB][first + placeA] -= weight * ab;
  }

  /** `curvatures` is minus each row's second derivative in its index. */
  finished(curvatures?: Float64Array): Matrix {
    const slopes = curvatures ? weightedProducts(this.columns, curvatures) : [];
    return this.lower.map((row, j) =>
      Array.from(row, (_, k) => this.lower[Math.max(j, k)][Math.min(j, k)] + (slopes[j]?.[k] ?? 0)),
    );
  }
}
