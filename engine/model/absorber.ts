// Removes fixed effects without dummies. The set with most levels goes by demeaning; the effects of the others solve
// what is left of the normal equations, by conjugate gradients.
import { reportProgress } from '../base/progress.ts';
import { Refusal } from '../base/refusal.ts';
import { demean, groupMasses, groupMeans, groupSums, subtractByLevel } from '../data/group-means.ts';
import { connectedComponents, type Grouping } from '../data/grouping.ts';
import { conjugateGradients, type LinearSystem } from '../numerics/conjugate-gradients.ts';
import { addScaled, dot, product } from '../numerics/vectors.ts';

const TOLERANCE = 1e-13;

export interface EffectSet {
  /** A column, or a combination such as `region^year`. */
  name: string;
  grouping: Grouping;
}

/** The parameters that sets of effects absorb: exact for up to two sets, an upper bound beyond (Correia 2016). */
export function absorbedParameters(sets: readonly EffectSet[]): number {
  return sets.reduce((total, { grouping }, index) => {
    const redundant = sets.slice(0, index).map((earlier) => connectedComponents(earlier.grouping, grouping));
    return total + grouping.count - Math.max(0, ...redundant);
  }, 0);
}

export class Absorber {
  readonly parameters: number;
  private readonly largest: Grouping;
  /** The other sets, whose effects are stacked in one vector from `offset` on. */
  private readonly others: { grouping: Grouping; offset: number }[] = [];
  private readonly masses: Float64Array;

  constructor(
    readonly sets: readonly EffectSet[],
    readonly weights?: Float64Array,
  ) {
    this.parameters = absorbedParameters(sets);
    const [largest, ...rest] = sets.map((set) => set.grouping).sort((a, b) => b.count - a.count);
    this.largest = largest;
    this.masses = new Float64Array(rest.reduce((total, { count }) => total + count, 0));
    let offset = 0;
    for (const grouping of rest) {
      this.others.push({ grouping, offset });
      this.masses.set(groupMasses(grouping, weights), offset);
      offset += grouping.count;
    }
  }

  /** The residuals of the (weighted) regression of `values` on the dummies of all sets. */
  residualise(values: Float64Array): Float64Array {
    const residuals = demean(values, this.largest, this.weights);
    if (this.others.length > 0)
      addScaled(residuals, -1, this.spread(this.solve(residuals), new Float64Array(values.length)));
    return residuals;
  }

  /** One solution for the effects of each set, in the order of `sets`. With several sets, only their sums are unique. */
  effects(values: Float64Array): Float64Array[] {
    const { largest, others, weights } = this;
    const stacked = others.length > 0 ? this.solve(demean(values, largest, weights)) : new Float64Array();
    const solved = new Map(
      others.map(({ grouping, offset }) => [grouping, stacked.subarray(offset, offset + grouping.count)]),
    );
    const rest = [...solved].reduce((left, [grouping, effects]) => subtractByLevel(left, grouping, effects), values);
    return this.sets.map(({ grouping }) => solved.get(grouping) ?? groupMeans(rest, largest, weights));
  }

  /** The rows' sums of the stacked `effects`, demeaned by the largest set. */
  private spread(effects: Float64Array, rows: Float64Array): Float64Array {
    rows.fill(0);
    for (const { grouping, offset } of this.others) {
      const { codes } = grouping;
      for (let i = 0; i < rows.length; i++) rows[i] += effects[offset + codes[i]];
    }
    return subtractByLevel(rows, this.largest, groupMeans(rows, this.largest, this.weights), rows);
  }

  private collect(rows: Float64Array): Float64Array {
    const sums = new Float64Array(this.masses.length);
    for (const { grouping, offset } of this.others) sums.set(groupSums(rows, grouping, this.weights), offset);
    return sums;
  }

  private solve(demeaned: Float64Array): Float64Array {
    const target = TOLERANCE ** 2 * dot(demeaned, this.weights ? product(demeaned, this.weights) : demeaned);
    const scratch = new Float64Array(demeaned.length);
    const system: LinearSystem = {
      apply: (effects) => this.collect(this.spread(effects, scratch)),
      diagonal: this.masses,
      onIteration: (count) => count % 20 === 0 && reportProgress(`Absorbing fixed effects, iteration ${count}`),
    };
    const effects = conjugateGradients(system, this.collect(demeaned), target);
    if (effects) return effects;
    const message =
      'Absorbing the fixed effects did not converge: their levels are too weakly connected. Absorb fewer sets, or keep a well-connected part of the data.';
    throw new Refusal('no-convergence', message, { field: 'absorb' });
  }
}
