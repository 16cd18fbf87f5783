import { applyWeights, buildDesign, type Design } from '../../model/design.ts';
import { defineEstimator } from '../../model/estimator.ts';
import { amended, type Fit } from '../../model/fit.ts';
import { panelRSquareds, rSquared } from '../../model/goodness.ts';
import { fitFromRegression, unweightedResiduals } from '../../model/regression-fit.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/regression.ts';
import { formulaOption, instrumentOptions, weightsOption } from '../../model/shared-options.ts';
import { pooledCode } from './code.ts';

export function pooledRegression(design: Design): Regression {
  return regress(applyWeights(design));
}

export function fitPooled(design: Design): Fit {
  const regression = pooledRegression(design);
  refuseDegenerate(regression);
  return amended(fitFromRegression(design, regression), {
    findings: { stats: { rss: regression.rss, r2: rSquared(regression), ...panelRSquareds(design, regression) } },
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
  aliases: 'regress ivregress lm plm pooling',
  group: 'Linear',
  help: 'Least squares on all rows, with no effects for units or periods.',
  assumptions: 6,
  options: { ...formulaOption, ...weightsOption, ...instrumentOptions },
  code: pooledCode,
  fit: (data, options) => fitPooled(buildDesign(data, options)),
});
