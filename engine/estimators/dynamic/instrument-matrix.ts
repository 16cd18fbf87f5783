// Products with the instruments, block by block: outside its own block, a GMM-style column is zero.
import { checkpoint } from '../../base/progress.ts';
import type { Sample } from '../../data/sample.ts';
import { readerOf, tallCrossProducts, tallProducts, type BlockReader } from '../../numerics/passes/blocks.ts';
import { kernels } from '../../numerics/kernels/index.ts';
import { zeros, type Matrix } from '../../numerics/algebra/matrix.ts';
import type { Block, Equations } from './equations.ts';
import {
  instrumentBlocks,
  type GmmStyle,
  type InstrumentBlock,
  type InstrumentColumn,
  type Standard,
} from './instrument-blocks.ts';

/** Where the units that two blocks share stand in each. `places` is -1 for every unit, before and after. */
function sharedPlaces(a: Int32Array, b: Int32Array, places: Int32Array): [Int32Array, Int32Array] {
  const [inA, inB] = [new Int32Array(b.length), new Int32Array(b.length)];
  let count = 0;
  for (let i = 0; i < a.length; i++) places[a[i]] = i;
  for (let i = 0; i < b.length; i++) {
    inA[count] = places[b[i]];
    if (inA[count] >= 0) inB[count++] = i;
  }
  for (let i = 0; i < a.length; i++) places[a[i]] = -1;
  return [inA.subarray(0, count), inB.subarray(0, count)];
}

function gatherInto(target: Float64Array, values: Float64Array, places: Int32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) target[i - from] = values[places[i]];
}

/** The first place from `from` up to `to` whose code is at least `least`. The codes ascend. */
function firstAtLeast(codes: Int32Array, from: number, to: number, least: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (codes[middle] < least) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** `values` begin at the equation `offset`, and `scores` at the cluster `first`. */
function addScores(
  scores: Float64Array,
  first: number,
  values: Float64Array,
  offset: number,
  errors: Float64Array,
  clusters: Int32Array,
  from: number,
  to: number,
): void {
  for (let e = from; e < to; e++) scores[clusters[e] - first] += values[e - offset] * errors[e];
}

/** A value for each equation, times its cluster's factor if there are any. */
interface ScaledVector {
  values: Float64Array;
  factors?: Float64Array;
}

export class InstrumentMatrix {
  readonly columns: InstrumentColumn[];
  readonly blocks: InstrumentBlock[];

  constructor(
    readonly equations: Equations,
    whole: Sample,
    sets: GmmStyle[],
    standard: Standard[],
  ) {
    ({ columns: this.columns, blocks: this.blocks } = instrumentBlocks(equations, whole, sets, standard));
  }

  /** Z'v for each v. */
  sums(vectors: readonly ScaledVector[]): Matrix {
    const result = zeros(vectors.length, this.columns.length);
    const { codes } = this.equations.byCluster;
    for (const { from: start, to: end, entries } of this.blocks) {
      if (entries.length === 0) continue;
      const read: BlockReader = (j, from, to, block) => {
        if (j >= vectors.length) return block.set(entries[j - vectors.length].values.subarray(from, to));
        const { values, factors } = vectors[j];
        block.set(values.subarray(start + from, start + to));
        if (factors) kernels().scaleByLevel(block, { codes, amounts: factors }, start + from, start + to);
      };
      tallCrossProducts(end - start, read, vectors.length, entries.length).forEach((products, j) =>
        entries.forEach(({ column }, m) => (result[j][column] += products[m])),
      );
    }
    return result;
  }

  /** Zw */
  times(weights: number[]): Float64Array {
    const result = new Float64Array(this.equations.count);
    for (const { from, to, entries } of this.blocks) {
      if (entries.length === 0) continue;
      const own = entries.map(({ column }) => weights[column]);
      tallProducts(to - from, readerOf(entries.map(({ values }) => values)), [own], [result.subarray(from, to)]);
    }
    return result;
  }

  /** The sum of Z'HZ over units. */
  weighted(covariance: (a: Block, b: Block) => number): Float64Array[] {
    const total = this.columns.map(() => new Float64Array(this.columns.length));
    const places = new Int32Array(this.equations.sample.units.count).fill(-1);
    this.blocks.forEach((a, index) => {
      for (const b of this.blocks.slice(0, index + 1)) {
        const weight = covariance(a, b);
        if (weight === 0 || a.entries.length === 0 || b.entries.length === 0) continue;
        const products = this.productsOf(a, b, places);
        a.entries.forEach(({ column: i }, k) => {
          for (let m = 0; m < b.entries.length; m++) {
            const j = b.entries[m].column;
            total[i][j] += weight * products[k][m];
            if (a !== b) total[j][i] += weight * products[k][m];
          }
        });
      }
      checkpoint();
    });
    return total;
  }

  /** The products of two blocks' instruments, over the units that have an equation in both. */
  private productsOf(a: InstrumentBlock, b: InstrumentBlock, places: Int32Array): Float64Array[] {
    const entries = a === b ? a.entries : [...a.entries, ...b.entries];
    const shared = a.units === b.units ? undefined : sharedPlaces(a.units, b.units, places);
    return tallCrossProducts(
      (shared?.[0] ?? a.units).length,
      (j, from, to, block) =>
        shared
          ? gatherInto(block, entries[j].values, shared[Number(j >= a.entries.length)], from, to)
          : block.set(entries[j].values.subarray(from, to)),
      a.entries.length,
      a === b ? undefined : b.entries.length,
    );
  }

  /** The sum of gg', where g sums Z'e over the equations of a cluster. */
  scoreProducts(errors: Float64Array): Float64Array[] {
    const { codes, count } = this.equations.byCluster;
    const byColumn = this.columns.map((): { block: Block; values: Float64Array }[] => []);
    for (const block of this.blocks)
      for (const { column, values } of block.entries) byColumn[column].push({ block, values });
    return tallCrossProducts(
      count,
      (column, first, end, scores) => {
        scores.fill(0);
        for (const { block, values } of byColumn[column]) {
          const from = firstAtLeast(codes, block.from, block.to, first);
          addScores(scores, first, values, block.from, errors, codes, from, firstAtLeast(codes, from, block.to, end));
        }
      },
      this.columns.length,
    );
  }
}
