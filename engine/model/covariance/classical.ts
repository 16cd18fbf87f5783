import { identity, scaled } from '../../numerics/algebra/matrix.ts';
import { defineCovariance } from './declaration.ts';

export const classical = defineCovariance({
  id: 'classical',
  label: 'Classical',
  help: 'Assumes errors that are uncorrelated and of equal variance.',
  options: {},
  compute: ({ regressors, rss, dfResidual }) => ({
    middle: scaled(identity(regressors.length), rss / dfResidual),
    df: dfResidual,
    label: 'Classical',
    description: 'Classical standard errors.',
  }),
});
