// Poisson's likelihood with the effects of one set at their best, which have a closed form. The rows come level by
// level of that set, in runs. The parameters are the effects of another, small set, and then the slopes.
import { groupSums } from '../../../data/group-means.ts';
import { scatteredCrossProducts } from '../../../numerics/passes/blocks.ts';
import { kernels } from '../../../numerics/kernels/index.ts';
import { applyInverse, inverseRoot } from '../../../numerics/algebra/semidefinite.ts';
import { addScaled, dot, product, sum } from '../../../numerics/algebra/vectors.ts';
import { weightedProducts, type IndexData } from './likelihood.ts';

const REDUNDANT_SHARE = 1e-10;

export interface CountRuns extends Omit<IndexData, 'units'> {
  starts: Int32Array;
  /** Each run's counts, times the weights. */
  totals: Float64Array;
  other: { codes: Int32Array; count: number };
}

/** The first runs, without a copy. */
export function firstRuns(
  { outcome, columns, offset, weights, starts, totals, other }: CountRuns,
  count: number,
): CountRuns {
  const end = starts[count];
  return {
    outcome: outcome.subarray(0, end),
    columns: columns.map((column) => column.subarray(0, end)),
    offset: offset?.subarray(0, end),
    weights: weights?.subarray(0, end),
    starts: starts.subarray(0, count + 1),
    totals: totals.subarray(0, count),
    other: { codes: other.codes.subarray(0, end), count: other.count },
  };
}

function lookUp(into: Float64Array, amounts: Float64Array, codes: Int32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) into[i] = amounts[codes[i]];
}

export class ConcentratedPoisson {
  /** The fitted counts, times the weights. */
  private readonly means: Float64Array;
  /** What they sum to at the maximum, against each parameter's column. */
  private readonly targets: Float64Array;

  constructor(private readonly runs: CountRuns) {
    const { outcome, weights, columns, other } = runs;
    const counts = weights ? product(outcome, weights) : outcome;
    this.means = new Float64Array(outcome.length);
    this.targets = Float64Array.of(...groupSums(counts, other), ...columns.map((column) => dot(column, counts)));
  }

  /** The index without the runs' effects. It takes the place of the fitted counts. */
  indexAt(at: Float64Array, from = 0, to = this.means.length): Float64Array {
    const { columns, offset, other } = this.runs;
    lookUp(this.means, at, other.codes, from, to);
    columns.forEach((column, j) => addScaled(this.means, at[other.count + j], column, from, to));
    if (offset) addScaled(this.means, 1, offset, from, to);
    return this.means;
  }

  /** Newton's step. Effects that the runs make redundant stay. */
  stepAt(at: Float64Array): Float64Array {
    const { targets } = this;
    const { columns, starts, totals } = this.runs;
    const levels = this.runs.other.count;
    const masses = new Float64Array(levels);
    const byLevel = columns.map(() => new Float64Array(levels));
    const between = scatteredCrossProducts(totals.length, at.length, (first, end, block, stride) => {
      this.indexAt(at, starts[first], starts[end]);
      kernels().exponentiate(this.means.subarray(starts[first], starts[end]));
      this.fitRuns(first, end, masses, block, stride);
      columns.forEach((column, j) =>
        this.addRuns(first, end, column, byLevel[j], block.subarray((levels + j) * stride)),
      );
    });
    const products = weightedProducts(columns, this.means);
    const whole = (i: number, j: number): number =>
      i < levels ? Number(i === j) * masses[i] : j < levels ? byLevel[i - levels][j] : products[i - levels][j - levels];
    const lower = (i: number, j: number): number => whole(i, j) - between[i][j];
    const information = between.map((_, i) => at.map((_, j) => lower(Math.max(i, j), Math.min(i, j))));
    const thresholds = at.map((_, j) => REDUNDANT_SHARE * whole(j, j));
    const fitted = [...masses, ...byLevel.map(sum)];
    return applyInverse(
      inverseRoot(information, thresholds),
      targets.map((target, j) => target - fitted[j]),
    );
  }

  /** Turns the exponentials into shares of each run's total. `block` gets a row a run: those by level, over the total's root. */
  private fitRuns(first: number, end: number, masses: Float64Array, block: Float64Array, stride: number): void {
    const { means } = this;
    const { starts, totals, weights } = this.runs;
    const { codes } = this.runs.other;
    for (let run = first; run < end; run++) {
      const from = starts[run];
      const to = starts[run + 1];
      let exposure = 0;
      for (let i = from; i < to; i++) exposure += weights ? (means[i] *= weights[i]) : means[i];
      const rate = totals[run] / exposure;
      const scale = 1 / Math.sqrt(totals[run]);
      for (let i = from; i < to; i++) {
        const mean = (means[i] *= rate);
        masses[codes[i]] += mean;
        block[codes[i] * stride + run - first] += scale * mean;
      }
    }
  }

  /** Sums a column times the fitted counts: by level and, over the total's root, by run. */
  private addRuns(first: number, end: number, column: Float64Array, byLevel: Float64Array, byRun: Float64Array): void {
    const { means } = this;
    const { starts, totals } = this.runs;
    const { codes } = this.runs.other;
    for (let run = first; run < end; run++) {
      let total = 0;
      for (let i = starts[run], to = starts[run + 1]; i < to; i++) {
        const value = means[i] * column[i];
        total += value;
        byLevel[codes[i]] += value;
      }
      byRun[run - first] = total / Math.sqrt(totals[run]);
    }
  }
}
