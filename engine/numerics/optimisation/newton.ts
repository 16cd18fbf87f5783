// Newton's method with step halving. Parameters should be scaled so that a change of 1 is a large one.
import { reportProgress } from '../../base/progress.ts';
import { symmetricEigen } from '../algebra/eigen.ts';
import { inner, invertPositive, multiplyVector, trace, transpose, type Matrix } from '../algebra/matrix.ts';

const MOST_ITERATIONS = 200;

export interface Evaluation {
  value: number;
  gradient: number[];
  /** Minus the Hessian. */
  information: Matrix;
}

export interface Ascent<E extends Evaluation> {
  at: number[];
  evaluation: E;
  /** `diverging`: the steps stay large while the gain vanishes, so there is no maximum. */
  status: 'converged' | 'diverging' | 'stalled';
  step: number[];
  iterations: number;
}

export const largest = (values: readonly number[]): number => Math.max(0, ...values.map(Math.abs));

/** Where the function is not concave, curvatures count by their size, so that the step still leads uphill. */
export function newtonStep({ gradient, information }: Evaluation): { step: number[]; isConcave: boolean } {
  const inverse = invertPositive(information);
  if (inverse) return { step: multiplyVector(inverse, gradient), isConcave: true };
  const { values, vectors } = symmetricEigen(information);
  const floor = 1e-13 * largest(values) || 1;
  const along = vectors.map((vector, j) => inner(vector, gradient) / Math.max(floor, Math.abs(values[j])));
  return { step: multiplyVector(transpose(vectors), along), isConcave: false };
}

const isFinite = ({ value, gradient, information }: Evaluation): boolean =>
  Number.isFinite(value + largest(gradient) + largest(information.map(largest)));

/** A step whose predicted gain is below `trusted` is taken unchecked, for functions whose values are approximate. */
export function maximise<E extends Evaluation>(
  evaluate: (at: number[]) => E,
  start: number[],
  { tolerance = 1e-8, trusted = 0, longestStep = 5 } = {},
): Ascent<E> {
  let [at, evaluation, lastSize] = [start, evaluate(start), Infinity];
  const scale = Math.abs(trace(evaluation.information)) / start.length;
  for (let iterations = 1; ; iterations++) {
    reportProgress(`Iteration ${iterations}`);
    if (!isFinite(evaluation)) return { at, evaluation, status: 'stalled', step: at, iterations };
    const { step, isConcave } = newtonStep(evaluation);
    const [size, gain] = [largest(step), inner(step, evaluation.gradient)];
    const ended = (status: Ascent<E>['status']): Ascent<E> => ({ at, evaluation, status, step, iterations });
    if (size < tolerance || (size < 1e-6 && size > lastSize / 2)) return ended(isConcave ? 'converged' : 'diverging');
    if (gain < 1e-6 * Math.min(1, scale) && gain < 1e-10 * scale * size * size) return ended('diverging');
    if (iterations === MOST_ITERATIONS) return ended('stalled');
    for (let share = Math.min(1, longestStep / size); ; share /= 2) {
      if (share * size < 1e-12) return ended('stalled');
      const trial = at.map((value, j) => value + share * step[j]);
      const next = evaluate(trial);
      const isUphill = next.value >= evaluation.value - 1e-13 * Math.abs(evaluation.value);
      if (!isFinite(next) || !(isUphill || (isConcave && size < 0.1 && gain < Math.max(trusted, 1e-11 * scale))))
        continue;
      [at, evaluation, lastSize] = [trial, next, size];
      break;
    }
  }
}
