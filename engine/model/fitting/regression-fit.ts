// The fit that a regression amounts to.
import { regressionCovariance } from '../covariance/index.ts';
import type { Design } from '../design/design.ts';
import type { Fit } from './fit.ts';
import { assessInstruments } from '../instruments/instrument-assessment.ts';
import type { Regression } from './regression.ts';

/** An estimator amends it with what is its own. */
export function fitFromRegression(design: Design, regression: Regression): Fit & { regression: Regression } {
  const { regressors, coefficients, dropped, nobs, dfResidual, data } = regression;
  return {
    design,
    terms: regressors.map(({ name }) => name),
    estimates: coefficients,
    dropped,
    sample: data.sample,
    nobs,
    dfResidual,
    covariance: (vcov) => regressionCovariance(regression, vcov),
    regression,
    form: { effects: [], technique: regression.span && '2SLS' },
    findings: {},
    assess: regression.span && ((vcov) => assessInstruments(regression, vcov)),
  };
}

/** The regression's residuals with the weights taken out again. */
export function unweightedResiduals({ residuals, data: { weights } }: Regression): Float64Array {
  return weights ? residuals.map((residual, i) => residual / Math.sqrt(weights[i])) : residuals;
}
