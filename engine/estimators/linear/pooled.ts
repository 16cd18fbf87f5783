import { applyWeights, buildDesign, type Design } from '../../model/design.ts';
import { defineEstimator, fitFromRegression, unweightedResiduals, type Fit } from '../../model/fit.ts';
import { panelRSquareds, rSquared } from '../../model/goodness.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/regression.ts';
import { formulaOption, instrumentOptions, weightsOption } from '../../model/shared-options.ts';
import { pooledCode } from './code.ts';

export function pooledRegression(design: Design): Regression {
  return regress(applyWeights(design));
}

export function fitPooled(design: Design): Fit {
  const regression = pooledRegression(design);
  refuseDegenerate(regression);
  return {
    ...fitFromRegression(design, regression),
    stats: { rss: regression.rss, r2: rSquared(regression), ...panelRSquareds(design, regression) },
    decompose: () => ({
      sample: design.sample,
      outcome: design.outcome.values,
      residual: unweightedResiduals(regression),
    }),
  };
}

export const pooled = defineEstimator({
  id: 'pooled',
  label: 'Pooled OLS',
  abbreviation: 'Pooled',
  aliases: 'regress ivregress lm plm pooling',
  group: 'Linear',
  help: 'Least squares on all rows, with no effects for units or periods.',
  options: { ...formulaOption, ...weightsOption, ...instrumentOptions },
  code: pooledCode,
  fit: (data, options) => fitPooled(buildDesign(data, options)),
});
