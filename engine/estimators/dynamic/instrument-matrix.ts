// The instruments, held by their non-zero entries: nearly all of a GMM-style column is zero.
import { enforceLimit } from '../../base/limits.ts';
import { checkpoint } from '../../base/progress.ts';
import { runStarts } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import { crossProduct } from '../../numerics/vectors.ts';
import { placeOf, type Equations } from './equations.ts';
import type { InstrumentSet } from './roles.ts';

export interface Source {
  kind: 'gmm' | 'standard' | 'time-dummies' | 'intercept';
  name: string;
  /** Keys by which a test may name it. */
  keys: string[];
}

export interface InstrumentColumn extends Source {
  inLevels: boolean;
  /** Sorts the columns. */
  rank: number;
}

/** `values` go by rows of the table. */
export type GmmStyle = Source &
  Pick<InstrumentSet, 'minLag' | 'maxLag' | 'collapse' | 'equation'> & { values: Float64Array };

/** `values` go by equations. */
export type Standard = Source & { values: Float64Array; equation: 'both' | 'difference' | 'level' };

const CLUSTERS_AT_A_TIME = 500;
const TOO_MANY = 'Limit the lags, or collapse the instruments.';

export class InstrumentMatrix {
  readonly columns: InstrumentColumn[] = [];
  /** Where each equation's entries begin. */
  readonly starts: Int32Array;
  indices = new Int32Array(1024);
  values = new Float64Array(1024);
  private length = 0;

  constructor(
    readonly equations: Equations,
    whole: Sample,
    sets: GmmStyle[],
    standard: Standard[],
  ) {
    const { sample, starts, rows, isLevel, dates, span, count } = equations;
    enforceLimit('gmmPeriods', span, 'The time axis', 'Check the time column and its step.');
    this.starts = new Int32Array(count + 1);
    const slots = 2 * span * span;
    const lookups = sets.map(() => new Int32Array(slots).fill(-1));
    const histories = sets.map(() => new Float64Array(span));
    for (const [j, { kind, name, keys, equation }] of standard.entries())
      this.columns.push({ kind, name, keys, inLevels: equation === 'level', rank: sets.length * slots + j });
    const addUnit = (own: Int32Array, from: number, to: number): void => {
      for (let s = 0; s < sets.length; s++) {
        histories[s].fill(NaN);
        for (let i = 0; i < own.length; i++) histories[s][placeOf(whole, own[i])] = sets[s].values[own[i]];
      }
      for (let e = from; e < to; e++) {
        for (let s = 0; s < sets.length; s++)
          this.addLags(sets[s], histories[s], lookups[s], s * slots, isLevel[e], dates[e]);
        for (let j = 0; j < standard.length; j++)
          if (standard[j].equation !== (isLevel[e] ? 'difference' : 'level')) this.add(j, standard[j].values[e]);
        this.starts[e + 1] = this.length;
      }
    };
    const firstRows = runStarts(whole.units) ?? [];
    for (let unit = 0; unit + 1 < starts.length; unit++) {
      const code = whole.panel.units.codes[sample.rows[rows[starts[unit]]]];
      addUnit(whole.rows.subarray(firstRows[code], firstRows[code + 1]), starts[unit], starts[unit + 1]);
    }
  }

  private addLags(
    set: GmmStyle,
    history: Float64Array,
    lookup: Int32Array,
    firstRank: number,
    isLevel: number,
    date: number,
  ): void {
    if (set.equation === (isLevel ? 'difference' : 'level')) return;
    const isSingle = isLevel && set.equation === 'both';
    const first = isSingle ? Math.max(set.minLag - 1, 0) : set.minLag;
    for (let lag = first; lag <= Math.min(isSingle ? first : set.maxLag, date - isLevel); lag++) {
      const value = history[date - lag] - (isLevel ? history[date - lag - 1] : 0);
      if (value === 0 || !Number.isFinite(value)) continue;
      const slot = (isLevel * history.length + (set.collapse ? 0 : date)) * history.length + lag;
      if (lookup[slot] < 0) {
        lookup[slot] =
          this.columns.push({
            kind: 'gmm',
            name: set.name,
            keys: set.keys,
            inLevels: isLevel === 1,
            rank: firstRank + slot,
          }) - 1;
        enforceLimit('instruments', this.columns.length, 'The model', TOO_MANY);
      }
      this.add(lookup[slot], value);
    }
  }

  private add(column: number, value: number): void {
    if (value === 0 || Number.isNaN(value)) return;
    if (this.length === this.values.length) {
      const { indices, values } = this;
      const room = Math.max(2 * this.length, 10 * this.equations.count);
      enforceLimit('cells', this.length, 'The instrument matrix', TOO_MANY);
      (this.indices = new Int32Array(room)).set(indices);
      (this.values = new Float64Array(room)).set(values);
    }
    this.indices[this.length] = column;
    this.values[this.length++] = value;
  }

  private addUnit(half: Float64Array, covariance: (e: number, f: number) => number, from: number, to: number): void {
    for (let e = from; e < to; e++) {
      for (let f = from; f <= e; f++) {
        const weight = covariance(e, f);
        if (weight !== 0) this.addProducts(half, e === f ? weight / 2 : weight, e, f);
      }
    }
  }

  private addProducts(target: Float64Array, weight: number, e: number, f: number): void {
    const { starts, indices, values } = this;
    const from = starts[f];
    const to = starts[f + 1];
    for (let k = starts[e]; k < starts[e + 1]; k++) {
      const row = indices[k] * this.columns.length;
      const value = weight * values[k];
      for (let m = from; m < to; m++) target[row + indices[m]] += value * values[m];
    }
  }

  /** Z'v */
  sums(vector: Float64Array): number[] {
    const { starts, indices, values } = this;
    const result = new Float64Array(this.columns.length);
    for (let e = 0; e < vector.length; e++)
      for (let k = starts[e]; k < starts[e + 1]; k++) result[indices[k]] += values[k] * vector[e];
    return Array.from(result);
  }

  /** Zw */
  times(weights: number[]): Float64Array {
    const { starts, indices, values } = this;
    const result = new Float64Array(this.equations.count);
    for (let e = 0; e < result.length; e++)
      for (let k = starts[e]; k < starts[e + 1]; k++) result[e] += values[k] * weights[indices[k]];
    return result;
  }

  /** The sum of Z'HZ over units. */
  weighted(covariance: (e: number, f: number) => number): Float64Array[] {
    const { starts } = this.equations;
    const size = this.columns.length;
    const half = new Float64Array(size * size);
    for (let unit = 0; unit + 1 < starts.length; unit++) {
      this.addUnit(half, covariance, starts[unit], starts[unit + 1]);
      if (unit % 4096 === 0) checkpoint();
    }
    return this.columns.map((_, i) =>
      Float64Array.from(this.columns, (__, j) => half[i * size + j] + half[j * size + i]),
    );
  }

  /** The sum of gg', where g sums Z'e over the equations that `clusters` lists for a cluster. */
  scoreProducts(errors: Float64Array, clusters: { starts: Int32Array; rows: Int32Array }): Float64Array[] {
    const size = this.columns.length;
    const count = clusters.starts.length - 1;
    const total = this.columns.map(() => new Float64Array(size));
    const scores = new Float64Array(size * CLUSTERS_AT_A_TIME);
    for (let first = 0; first < count; first += CLUSTERS_AT_A_TIME) {
      const length = Math.min(CLUSTERS_AT_A_TIME, count - first);
      scores.fill(0);
      for (let c = 0; c < length; c++)
        this.addScores(
          scores.subarray(c),
          errors,
          clusters.rows.subarray(clusters.starts[first + c], clusters.starts[first + c + 1]),
        );
      const columns = this.columns.map((_, j) =>
        scores.subarray(j * CLUSTERS_AT_A_TIME, j * CLUSTERS_AT_A_TIME + length),
      );
      crossProduct(columns).forEach((row, i) => row.forEach((value, j) => (total[i][j] += value)));
      checkpoint();
    }
    return total;
  }

  private addScores(scores: Float64Array, errors: Float64Array, equations: Int32Array): void {
    const { starts, indices, values } = this;
    for (const e of equations)
      for (let k = starts[e]; k < starts[e + 1]; k++) scores[indices[k] * CLUSTERS_AT_A_TIME] += values[k] * errors[e];
  }
}
