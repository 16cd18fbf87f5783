// Removes fixed effects without dummies. The set with most levels goes by demeaning; the effects of the others solve
// what is left of the normal equations.
import { checkpoint } from '../../base/progress.ts';
import { groupMasses, groupMeans, settleMeans, sharedMeans } from '../../data/group-means.ts';
import { connectedComponents, runStarts, type Grouping } from '../../data/grouping.ts';
import { addByLevel, followRecipe, type Shift } from '../../numerics/passes/deferred.ts';
import { dot, product } from '../../numerics/algebra/vectors.ts';
import { ReducedSystem } from './reduced-system.ts';
import { sweepRuns, type Runs } from './runs.ts';
import { chooseStrategy, denseRoot, solverFor, type Column, type Solver, type Strategy } from './solvers.ts';

export interface EffectSet {
  /** A column, or a combination such as `region^year`. */
  name: string;
  /** Those of a combination. */
  columns?: string[];
  grouping: Grouping;
}

/** The parameters that sets of effects absorb: exact for up to two sets, an upper bound beyond (Correia 2016). */
export function absorbedParameters(sets: readonly EffectSet[]): number {
  return sets.reduce((total, { grouping }, index) => {
    const redundant = sets.slice(0, index).map((earlier) => connectedComponents(earlier.grouping, grouping));
    return total + grouping.count - Math.max(0, ...redundant);
  }, 0);
}

function addProducts(target: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += a[i] * b[i];
}

export class Absorber {
  /** The sets of slopes that it absorbs besides. */
  readonly slopes: readonly EffectSet[] = [];
  /** Positions in `sets`, the largest first. */
  private readonly order: number[];
  private readonly largest: Grouping;
  private readonly reduced?: {
    system: ReducedSystem;
    solve: Solver;
    inverseMasses: Float64Array;
    sums: Float64Array;
  };
  /** In place of `reduced`, for two sets with the rows in order of the larger. */
  private readonly swept?: { runs: Runs; root: Float64Array[] };

  /** `strategy` is for tests, which compare the three. */
  constructor(
    readonly sets: readonly EffectSet[],
    readonly weights?: Float64Array,
    strategy?: Strategy,
    readonly parameters = absorbedParameters(sets),
  ) {
    this.order = [...sets.keys()].sort((a, b) => sets[b].grouping.count - sets[a].grouping.count);
    const [largest, ...others] = this.order.map((set) => sets[set].grouping);
    this.largest = largest;
    if (others.length === 0) return;
    const system = new ReducedSystem(largest, others, weights);
    const apply = (effects: Float64Array): Float64Array => {
      const shifts = this.unstacked(
        system,
        effects.map((effect) => -effect),
      );
      const rows = followRecipe({ base: new Float64Array(largest.codes.length), shifts });
      return this.collect(system, rows, this.meansOf(rows));
    };
    const chosen = strategy ?? chooseStrategy(system, largest.codes.length);
    const inverseMasses = groupMasses(largest, weights).map((mass) => 1 / mass);
    const starts = chosen === 'direct' && others.length === 1 ? runStarts(largest) : undefined;
    if (starts)
      this.swept = { runs: { starts, inverseMasses, codes: others[0].codes, weights }, root: denseRoot(system) };
    else
      this.reduced = {
        system,
        solve: solverFor(system, chosen, apply),
        inverseMasses,
        sums: new Float64Array(largest.count),
      };
  }

  /** For each column, what its (weighted) regression on the dummies of all sets takes away, the largest set first. */
  shiftsOfAll(columns: Float64Array[]): Shift[][] {
    const { swept, largest, sets, order } = this;
    if (swept)
      return sweepRuns({ ...swept, columns }).map((both) =>
        both.map((amounts, place) => ({ codes: sets[order[place]].grouping.codes, amounts })),
      );
    if (sets.length === 1 && !this.weights) settleMeans(columns, largest);
    return columns.map((values) => this.solved(values));
  }

  shifts(values: Float64Array): Shift[] {
    return this.shiftsOfAll([values])[0];
  }

  private solved(values: Float64Array): Shift[] {
    checkpoint();
    const { weights, largest } = this;
    const means = this.meansOf(values);
    if (!this.reduced) return [means];
    const { system, solve, inverseMasses, sums } = this.reduced;
    const effects = solve({
      quickly: () => this.collect(system, values, means),
      exactly: () => this.rightOf(system, followRecipe({ base: values, shifts: [means] })),
    });
    const others = this.unstacked(system, effects);
    addByLevel({ shifts: others, scales: weights }, largest.codes, sums.fill(0));
    addProducts(means.amounts, sums, inverseMasses);
    return [means, ...others];
  }

  /** `into` may be `values` itself. */
  residualise(values: Float64Array, into?: Float64Array): Float64Array {
    return followRecipe({ base: values, shifts: this.shifts(values) }, into);
  }

  /** One solution for the effects of each set, in the order of `sets`. With several sets, only their sums are unique. */
  effects(values: Float64Array): Float64Array[] {
    const shifts = this.shifts(values);
    return this.sets.map((_, set) => shifts[this.order.indexOf(set)].amounts);
  }

  private rightOf(system: ReducedSystem, demeaned: Float64Array): ReturnType<Column['exactly']> {
    const squares = dot(demeaned, this.weights ? product(demeaned, this.weights) : demeaned);
    return { right: this.collect(system, demeaned, this.meansOf(demeaned)), squares };
  }

  private meansOf(values: Float64Array): Shift {
    return {
      codes: this.largest.codes,
      amounts:
        this.weights || this.reduced
          ? groupMeans(values, this.largest, this.weights)
          : sharedMeans(values, this.largest),
    };
  }

  private unstacked({ others, offsets }: ReducedSystem, effects: Float64Array): Shift[] {
    return others.map(({ codes, count }, set) => ({
      codes,
      amounts: effects.slice(offsets[set], offsets[set] + count),
    }));
  }

  /** The sums, in the stacked levels, of the deviations from `means`. */
  private collect({ others, offsets, size }: ReducedSystem, values: Float64Array, means: Shift): Float64Array {
    const sums = new Float64Array(size);
    others.forEach(({ codes }, set) =>
      addByLevel({ base: values, shifts: [means], scales: this.weights }, codes, sums.subarray(offsets[set])),
    );
    return sums;
  }
}
