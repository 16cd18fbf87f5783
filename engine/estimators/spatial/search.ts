// The maximum of the spatial likelihood. The search runs on a scale without bounds.
import { Refusal } from '../../base/refusal.ts';
import { differentiated } from '../../numerics/optimisation/differences.ts';
import { maximise } from '../../numerics/optimisation/newton.ts';
import type { Matrix } from '../../numerics/algebra/matrix.ts';
import { NOTHING_SPATIAL, type Parameter, type SpatialLikelihood, type Theta } from './likelihood.ts';

export const STEP = 4e-3;

export interface Maximum {
  /** Without the variance ratio, if that has ended at zero. */
  free: Parameter[];
  theta: Theta;
  /** On the scale of the search. */
  at: number[];
  information: Matrix;
  thetaAt(at: number[]): Theta;
}

export function findMaximum(likelihood: SpatialLikelihood, free: Parameter[]): Maximum {
  const { lag, error } = likelihood.setting;
  const rangeOf = (parameter: Parameter): number[] =>
    parameter === 'serialCorrelation' ? [-1, 1] : (parameter === 'spatialLag' ? lag : error).range;
  // Zero goes to zero, and the two infinities to the ends of the range.
  const bounded = ([low, high]: number[], t: number): number => (high * Math.expm1(t)) / (Math.exp(t) - high / low);
  const thetaAt = (at: number[]): Theta => ({
    ...NOTHING_SPATIAL,
    ...Object.fromEntries(
      free.map((parameter, j) => [
        parameter,
        parameter === 'varianceRatio' ? Math.sinh(at[j]) ** 2 : bounded(rangeOf(parameter), at[j]),
      ]),
    ),
  });
  if (free.length === 0) return { free, theta: NOTHING_SPATIAL, at: [], information: [], thetaAt };
  const logLik = (at: number[]): number => likelihood.at(thetaAt(at)).logLik;
  // Lag and error can stand in for each other, and so can unit effects and serial correlation: start from each side.
  const sides = (a: Parameter, b: Parameter): Partial<Theta>[] =>
    free.includes(a) && free.includes(b)
      ? [
          { [a]: 1.5, [b]: 0.05 },
          { [a]: 0.1, [b]: 1.5 },
        ]
      : [{ [a]: 0.5, [b]: 0.5 }];
  const crossed: Partial<Theta>[] =
    free.includes('spatialLag') && free.includes('spatialError')
      ? [
          { spatialLag: 1.5, spatialError: -1.5 },
          { spatialLag: -1.5, spatialError: 1.5 },
        ]
      : [];
  const ascents = [...sides('spatialLag', 'spatialError'), ...crossed]
    .flatMap((spatial) => sides('varianceRatio', 'serialCorrelation').map((others) => ({ ...spatial, ...others })))
    .map((start) =>
      maximise(
        (at) => differentiated(logLik, at, STEP),
        free.map((parameter) => Number(start[parameter])),
        { tolerance: 1e-7, trusted: 1e-7, longestStep: 1 },
      ),
    )
    .filter(({ evaluation }) => Number.isFinite(evaluation.value));
  const best = ascents.sort(
    (a, b) =>
      b.evaluation.value - a.evaluation.value + (a.status === b.status ? 0 : a.status === 'converged' ? -1e-6 : 1e-6),
  )[0];
  if (best && free.includes('varianceRatio') && thetaAt(best.at).varianceRatio < 1e-7)
    return findMaximum(
      likelihood,
      free.filter((parameter) => parameter !== 'varianceRatio'),
    );
  if (best?.status !== 'converged')
    throw new Refusal(
      'no-convergence',
      'The search did not converge: the likelihood rises towards the edge of a parameter’s range. Use fewer spatial terms, or other neighbours.',
    );
  return { free, theta: thetaAt(best.at), at: best.at, information: best.evaluation.information, thetaAt };
}
