import { addScaled, dot } from '../algebra/vectors.ts';

export interface LinearSystem {
  /** Multiplies by a positive semidefinite matrix. */
  apply: (vector: Float64Array) => Float64Array;
  /** Multiplies by a positive definite approximation of its inverse. */
  precondition: (residual: Float64Array) => Float64Array;
  onIteration?: (count: number) => void;
}

const MOST_ITERATIONS = 20_000;

/** Solves until the residual's square in the preconditioner's norm is within `target`; nothing if it never is. */
export function conjugateGradients(
  system: LinearSystem,
  right: Float64Array,
  target: number,
): Float64Array | undefined {
  const solution = new Float64Array(right.length);
  const direction = new Float64Array(right.length);
  const residual = right.slice();
  for (let iteration = 1, previous = Infinity; iteration <= MOST_ITERATIONS; iteration++) {
    const scaled = system.precondition(residual);
    const size = dot(residual, scaled);
    if (size <= target) return solution;
    system.onIteration?.(iteration);
    for (let i = 0; i < direction.length; i++) direction[i] = scaled[i] + (size / previous) * direction[i];
    const image = system.apply(direction);
    const step = size / dot(direction, image);
    if (!(step > 0 && step < Infinity)) break;
    addScaled(solution, step, direction);
    addScaled(residual, -step, image);
    previous = size;
  }
  return undefined;
}
