// Three ways to solve the reduced system, chosen by its size and by the cost of forming it.
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { conjugateGradients, type LinearSystem } from '../../numerics/sparse/conjugate-gradients.ts';
import { applyInverse, inverseRoot } from '../../numerics/algebra/semidefinite.ts';
import { multiplySparse, twoLevelPreconditioner } from '../../numerics/sparse/symmetric.ts';
import type { ReducedSystem } from './reduced-system.ts';

/** Two ways to a column's right-hand side. */
export interface Column {
  quickly: () => Float64Array;
  /** Demeans twice, since an iteration cannot converge on what the rounding of the means leaves. `squares` is the scale of its error. */
  exactly: () => { right: Float64Array; squares: number };
}

export type Solver = (column: Column) => Float64Array;
export type Strategy = 'direct' | 'sparse' | 'matrix-free';

const TOLERANCE = 1e-11;
const REDUNDANT_SHARE = 1e-10;
const MOST_DIRECT_LEVELS = 300;
/** Forming the matrix may cost as much as some fifteen iterations over the rows. */
const MOST_PRODUCTS_A_ROW = 100;

export function chooseStrategy(system: ReducedSystem, rows: number): Strategy {
  if (system.size <= MOST_PRODUCTS_A_ROW / system.others.length) return 'direct';
  if (system.cost > MOST_PRODUCTS_A_ROW * rows + 1e7) return 'matrix-free';
  return system.size <= MOST_DIRECT_LEVELS ? 'direct' : 'sparse';
}

export function denseRoot(system: ReducedSystem): Float64Array[] {
  return inverseRoot(
    system.dense(),
    system.masses.map((mass) => REDUNDANT_SHARE * mass),
  );
}

function iterating(system: LinearSystem): Solver {
  const onIteration = (count: number): unknown =>
    count % 20 === 0 && reportProgress(`Absorbing fixed effects, iteration ${count}`);
  return (column) => {
    const { right, squares } = column.exactly();
    const effects = conjugateGradients({ ...system, onIteration }, right, TOLERANCE ** 2 * squares);
    if (effects) return effects;
    const message =
      'Absorbing the fixed effects did not converge: their levels are too weakly connected. Absorb fewer sets, or keep a well-connected part of the data.';
    throw new Refusal('no-convergence', message, { field: 'absorb' });
  };
}

/** `apply` multiplies by the reduced matrix through a pass over the rows. */
export function solverFor(system: ReducedSystem, strategy: Strategy, apply: LinearSystem['apply']): Solver {
  const { masses, offsets } = system;
  if (strategy === 'matrix-free')
    return iterating({ apply, precondition: (residual) => residual.map((value, j) => value / masses[j]) });
  if (strategy === 'direct') {
    const root = denseRoot(system);
    return (column) => applyInverse(root, column.quickly());
  }
  const matrix = system.sparse();
  return iterating({
    apply: (vector) => multiplySparse(matrix, vector),
    precondition: twoLevelPreconditioner(matrix, masses, offsets),
  });
}
