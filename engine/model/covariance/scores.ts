// What the robust covariances share: scores in the regression's orthonormal basis, and the rescaling of residuals.
import { rowsByLevel } from '../../data/grouping.ts';
import { dot, product } from '../../numerics/algebra/vectors.ts';
import { EffectBasis } from '../absorbing/effect-basis.ts';
import { refuseSlopes } from '../absorbing/slope-absorber.ts';
import type { Regression } from '../fitting/regression.ts';

export const ADJUSTMENT = {
  label: 'Small-sample correction',
  help: 'How the covariance is scaled up for a finite sample.',
  advanced: true,
};
export const LEVERAGE_CHOICES = { hc1: 'HC1', hc2: 'HC2', hc3: 'HC3', hc4: 'HC4' };
export const UNCORRECTED = 'with no small-sample correction';

export function scoresOf(regression: Regression, residuals = regression.residuals): Float64Array[] {
  return regression.basis().map((column) => product(column, residuals));
}

/** The diagonal of the hat matrix of the regression with its fixed effects as dummies. */
export function leverages({ basis, absorber, nobs }: Regression): Float64Array {
  const result = new Float64Array(nobs);
  for (const column of basis()) for (let i = 0; i < nobs; i++) result[i] += column[i] ** 2;
  if (!absorber) return result;
  refuseSlopes(absorber, 'Use the correction "stata" or "hc1".');
  const [largest, ...others] = absorber.sets.map(({ grouping }) => grouping).sort((a, b) => b.count - a.count);
  const effects = new EffectBasis(largest, others, absorber.weights, 'Use the correction "stata" or "hc1".');
  for (const row of rowsByLevel(largest).rows) {
    const coordinates = effects.rowOf(row);
    result[row] += (absorber.weights?.[row] ?? 1) / effects.masses[largest.codes[row]] + dot(coordinates, coordinates);
  }
  return result;
}

export interface Correction {
  residuals: Float64Array;
  factor: number;
  words: string;
}

/** The corrections of MacKinnon and White (1985) and Cribari-Neto (2004). */
export function correctionOf(regression: Regression, adjust: 'none' | keyof typeof LEVERAGE_CHOICES): Correction {
  const { residuals, nobs, dfResidual } = regression;
  if (adjust === 'none') return { residuals, factor: 1, words: UNCORRECTED };
  if (adjust === 'hc1')
    return { residuals, factor: nobs / dfResidual, words: `scaled by n/df = ${nobs}/${dfResidual}` };
  const rescaled = leverages(regression).map((leverage, i) => {
    const power = adjust === 'hc2' ? 1 : adjust === 'hc3' ? 2 : Math.min(4, (nobs * leverage) / (nobs - dfResidual));
    return leverage > 1 - 1e-10 ? 0 : residuals[i] / (1 - leverage) ** (power / 2);
  });
  return {
    residuals: rescaled,
    factor: 1,
    words: `with residuals rescaled by their leverage (${adjust.toUpperCase()})`,
  };
}
