import { applyWeights, buildDesign, type Design } from '../../model/design/design.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { withIndicators } from '../../model/declaring/taken-effects.ts';
import { amended, type Fit } from '../../model/fitting/fit.ts';
import { panelRSquareds, plainGoodness, leastSquaresCriteria } from '../../model/fitting/goodness.ts';
import { fitFromRegression, unweightedResiduals } from '../../model/fitting/regression-fit.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import { formulaOption, instrumentOptions, weightsOption } from '../../model/declaring/common-options.ts';
import { pooledCode } from './code.ts';
import { ALL_COVARIANCES } from '../../model/covariance/index.ts';
import {
  INSTRUMENT_STATISTICS,
  instrumentMethodOptions,
  reestimated,
  withWeightingClusters,
  type InstrumentMethodOptions,
} from './instrument-methods.ts';
import { effectSizeOptions, withEffectSizes } from './effect-sizes.ts';

export function pooledRegression(design: Design): Regression {
  return regress(applyWeights(design));
}

export function fitPooled(design: Design, method?: InstrumentMethodOptions): Fit {
  const first = pooledRegression(design);
  refuseDegenerate(first);
  const { regression, amend } = reestimated(first, method);
  return amended(amend(fitFromRegression(design, regression)), {
    findings: {
      stats: {
        ...plainGoodness(regression),
        ...panelRSquareds(design, regression),
        ...leastSquaresCriteria(regression),
      },
    },
    decompose: () => ({
      sample: design.sample,
      outcome: design.outcome.values,
      residual: unweightedResiduals(regression),
    }),
  });
}

export const pooled = defineEstimator({
  id: 'pooled',
  label: 'Pooled OLS',
  abbreviation: 'Pooled',
  takesEffects: withIndicators('none'),
  aliases: 'regress ivregress lm plm pooling, instrumental variables IV 2SLS LIML endogeneity ivreg2',
  group: 'Linear',
  help: 'Least squares on all rows, with no effects for units or periods.',
  transformation: 'none',
  assumptions: 6,
  options: {
    ...formulaOption,
    ...weightsOption,
    ...instrumentOptions,
    ...instrumentMethodOptions,
    ...effectSizeOptions,
  },
  covariances: ALL_COVARIANCES,
  statistics: INSTRUMENT_STATISTICS,
  code: pooledCode,
  fit: (data, options) =>
    withEffectSizes(fitPooled(buildDesign(withWeightingClusters(data, options), options), options), options),
});
