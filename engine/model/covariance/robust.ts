import { scaled } from '../../numerics/matrix.ts';
import { crossProduct, product } from '../../numerics/vectors.ts';
import { choice } from '../options.ts';
import { defineCovariance } from './declaration.ts';

const SHORT_PANELS =
  'With fixed effects and few periods, White’s errors are inconsistent (Stock and Watson 2008). Cluster by unit instead.';

export const robust = defineCovariance({
  id: 'robust',
  label: 'Robust (White)',
  help: 'Allows unequal variances, but no correlation between rows.',
  citation: 'White (1980)',
  options: {
    adjust: choice(
      { stata: 'As Stata', none: 'None' },
      { label: 'Small-sample correction', help: 'The factor that scales the covariance.', advanced: true },
    ),
  },
  compute({ basis, residuals, nobs, dfResidual, absorber }, { adjust }) {
    const scores = basis().map((column) => product(column, residuals));
    const correction =
      adjust === 'stata' ? `scaled by n/df = ${nobs}/${dfResidual}` : 'with no small-sample correction';
    return {
      middle: scaled(crossProduct(scores), adjust === 'stata' ? nobs / dfResidual : 1),
      df: dfResidual,
      label: 'Robust',
      description: `Heteroskedasticity-robust standard errors, ${correction}.`,
      warnings: absorber && nobs < 30 * absorber.parameters ? [SHORT_PANELS] : [],
    };
  },
});
