// One random effect by maximum likelihood.
import { Refusal } from '../../base/refusal.ts';
import { groupMeans } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import { laterOfPairs } from '../../data/sample.ts';
import { largeSampleCovariance } from '../../model/covariance/index.ts';
import { transformDesign, type Design } from '../../model/design/design.ts';
import { amended, type Decomposition, type Fit } from '../../model/fitting/fit.ts';
import { effectsOf } from '../../model/declaring/form.ts';
import { linearIndex, panelRSquareds, informationCriteria } from '../../model/fitting/goodness.ts';
import { fitFromRegression } from '../../model/fitting/regression-fit.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import { identity, invertPositive, sandwich, scaled, submatrix, type Matrix } from '../../numerics/algebra/matrix.ts';
import { difference, gather } from '../../numerics/algebra/vectors.ts';
import { withinStep } from './components.ts';
import { maximiseLikelihood, SerialFilter, type LikelihoodModel, type Optimum } from './likelihood.ts';
import { fitQuasiDemeaned, type RandomEffect } from './one-way.ts';

export const LIKELIHOOD_PARAMETERS = {
  sigmaIdiosyncratic: 'σ, idiosyncratic',
  sigmaUnit: 'σ, unit effects',
  sigmaTime: 'σ, period effects',
  rho: 'ρ',
};

const UNIT_ROOT =
  'The likelihood did not converge: rho runs to the end of its range, as with a unit root. Use first differences.';
const BOUNDARY = 'The variance of the effects is at its boundary of 0, so the likelihood finds none.';

/** Refuses data on which the likelihood has no maximum. */
export function likelihoodModel(
  design: Design,
  effect: RandomEffect,
  form: Pick<LikelihoodModel, 'hasEffects' | 'isSerial' | 'reml'>,
): LikelihoodModel {
  const pooled = regress(design);
  refuseDegenerate(pooled);
  withinStep(design, [effect]);
  const { sample } = design;
  if (
    form.isSerial &&
    (laterOfPairs(sample).length === 0 || (form.hasEffects && !sample.units.sizes.some((size) => size > 2)))
  ) {
    throw new Refusal(
      'too-few-periods',
      'There are too few periods to tell an AR(1) from the effects: it takes consecutive rows, and units with three or more.',
    );
  }
  return { pooled, grouping: effect.grouping, ...form };
}

/** The observed information in the regression's orthonormal basis, the errors' variance and the effect's. */
function information(
  { basis, residuals, rss, nobs }: Regression,
  grouping: Grouping,
  errors: number,
  effect: number,
): Matrix {
  const basisMeans = basis().map((column) => groupMeans(column, grouping));
  const k = basisMeans.length;
  const matrix = scaled(identity(k + 2), 1 / errors);
  matrix[k][k] = rss / errors ** 3 - (nobs - grouping.count) / (2 * errors ** 2);
  matrix[k + 1][k + 1] = 0;
  groupMeans(residuals, grouping).forEach((mean, level) => {
    const size = grouping.sizes[level];
    const total = errors + size * effect;
    const curvature = (size * mean ** 2) / (errors * total ** 2) - 1 / (2 * total ** 2);
    matrix[k][k] += curvature - (size * mean ** 2) / errors ** 3;
    matrix[k][k + 1] += size * curvature;
    matrix[k + 1][k + 1] += size ** 2 * curvature;
    basisMeans.forEach((means, j) => {
      const moment = (size * means[level] * mean) / errors;
      matrix[j][k] += moment * (1 / total - 1 / errors);
      matrix[j][k + 1] += (moment * size) / total;
    });
  });
  return matrix.map((row, i) => row.map((value, j) => (j < i ? matrix[j][i] : value)));
}

function glsVariance({ root }: Regression, idiosyncratic: number): Matrix {
  return sandwich(root, scaled(identity(root.length), idiosyncratic));
}

function fitUncorrelated(design: Design, effect: RandomEffect, { idiosyncratic, ratio }: Optimum, reml: boolean): Fit {
  const variances = [idiosyncratic, ratio * idiosyncratic];
  const fit = fitQuasiDemeaned(design, { idiosyncratic, effect: variances[1], warnings: [] }, undefined, effect);
  const { regression, terms } = fit;
  if (reml) return { ...fit, covariance: largeSampleCovariance(regression, glsVariance(regression, idiosyncratic)) };
  const k = terms.length;
  const inverse =
    ratio > 0 ? invertPositive(information(regression, effect.grouping, variances[0], variances[1])) : undefined;
  if (ratio > 0 && !inverse)
    throw new Refusal('no-convergence', 'The likelihood did not converge to a proper maximum. Use another method.');
  const errors = inverse
    ? variances.map((variance, j) => Math.sqrt(inverse[k + j][k + j] / variance) / 2)
    : [Math.sqrt(idiosyncratic / (2 * fit.nobs)), 0];
  const classical = inverse
    ? sandwich(regression.root, submatrix(inverse, [...terms.keys()]))
    : glsVariance(regression, idiosyncratic);
  const auxiliary = ['sigmaIdiosyncratic', `sigma${effect.role}`].map((term, j) => ({
    term,
    estimate: Math.sqrt(variances[j]),
    stdError: errors[j],
    isScale: true,
  }));
  return amended(fit, { covariance: largeSampleCovariance(regression, classical), findings: { auxiliary } });
}

function fitSerial(
  design: Design,
  { name, grouping }: RandomEffect,
  { idiosyncratic, ratio, rho, rhoError }: Optimum,
): Fit {
  const { sample } = design;
  const filter = new SerialFilter(sample, grouping, rho);
  const thetas = filter.masses.map((mass) => 1 - 1 / Math.sqrt(1 + ratio * mass));
  const regression = regress(transformDesign(design, (values) => filter.split(values, thetas).rest));
  const fit = fitFromRegression(design, regression);
  const decompose = (): Decomposition => {
    const composite = difference(design.outcome.values, linearIndex(design, fit.terms, fit.estimates));
    const effect = gather(
      filter.split(composite).means.map((mean, level) => mean * (1 - (1 - thetas[level]) ** 2)),
      grouping.codes,
    );
    return { sample, outcome: design.outcome.values, residual: difference(composite, effect), effect };
  };
  const isInterior = Number.isFinite(rhoError);
  return amended(fit, {
    covariance: largeSampleCovariance(regression, glsVariance(regression, idiosyncratic)),
    form: {
      effects: effectsOf([{ name }], 'random'),
      equation: { gloss: 'The errors follow an AR(1) within each unit.' },
    },
    findings: {
      auxiliary: [{ term: 'rho', estimate: rho, stdError: isInterior ? rhoError : 0 }],
      stats: {
        ...panelRSquareds(design, regression),
        sigma2Idiosyncratic: idiosyncratic,
        sigma2Unit: ratio * idiosyncratic,
      },
      warnings: isInterior ? [] : [UNIT_ROOT],
    },
    decompose,
    recoversEffects: true,
  });
}

export function fitByLikelihood(design: Design, effect: RandomEffect, isSerial: boolean, reml: boolean): Fit {
  const optimum = maximiseLikelihood(likelihoodModel(design, effect, { hasEffects: true, isSerial, reml }));
  const fit = isSerial ? fitSerial(design, effect, optimum) : fitUncorrelated(design, effect, optimum, reml);
  return amended(fit, {
    form: { technique: `${reml ? 'REML' : 'ML'}${isSerial ? ', AR(1)' : ''}` },
    findings: {
      stats: reml
        ? { logLik: optimum.logLik }
        : informationCriteria(optimum.logLik, fit.terms.length + (isSerial ? 3 : 2), fit.nobs),
      warnings: optimum.ratio === 0 ? [BOUNDARY] : [],
    },
  });
}
