import { groupSums, quasiDemean } from '../../data/group-means.ts';
import { buildDesign, transformDesign, type Design } from '../../model/design.ts';
import { defineEstimator, fitFromRegression, type Decomposition, type Fit } from '../../model/fit.ts';
import { linearIndex, panelRSquareds } from '../../model/goodness.ts';
import { choice } from '../../model/options.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/regression.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { difference, gather, range } from '../../numerics/vectors.ts';
import { swamyArora } from './swamy-arora.ts';

const NEGATIVE =
  'The variance of the unit effects came out negative and was set to 0, so the estimates are those of pooled OLS.';

/** One-way random unit effects with Swamy-Arora components. The regression's intercept column is 1 - theta_i. */
export function fitRandom(design: Design): Fit & { regression: Regression } {
  const { sample } = design;
  const { units } = sample;
  const components = swamyArora(design, units);
  const [sigma2Idiosyncratic, sigma2Unit] = [components.idiosyncratic, Math.max(0, components.effect)];
  const thetas = Float64Array.from(
    units.sizes,
    (size) => 1 - Math.sqrt(sigma2Idiosyncratic / (sigma2Idiosyncratic + size * sigma2Unit)),
  );
  const regression = regress(transformDesign(design, (values) => quasiDemean(values, units, thetas)));
  refuseDegenerate(regression);
  const fit = fitFromRegression(design, regression);
  const { min: thetaMin, max: thetaMax } = range(thetas);
  const { min: shortest, max: longest } = range(units.sizes);
  const decompose = (): Decomposition => {
    const composite = difference(design.outcome.values, linearIndex(design, fit.terms, fit.estimates));
    const predicted = groupSums(composite, units).map(
      (sum, unit) => (sum * sigma2Unit) / (sigma2Idiosyncratic + units.sizes[unit] * sigma2Unit),
    );
    const effect = gather(predicted, units.codes);
    return { sample, outcome: design.outcome.values, residual: difference(composite, effect), effect };
  };
  return {
    ...fit,
    reference: 'normal',
    effects: [{ name: sample.panel.unitName, kind: 'random' }],
    stats: {
      ...panelRSquareds(design, regression),
      sigma2Idiosyncratic,
      sigma2Unit,
      theta: shortest === longest ? thetaMin : undefined,
      thetaMin,
      thetaMax,
    },
    warnings: components.effect < 0 ? [NEGATIVE] : [],
    decompose,
  };
}

export const random = defineEstimator({
  id: 'random',
  label: 'Random effects',
  abbreviation: 'RE',
  group: 'Linear',
  help: 'Feasible GLS for effects that are uncorrelated with the regressors.',
  citation: 'Swamy and Arora (1972)',
  options: {
    ...formulaOption,
    effects: choice({ unit: 'Unit' }, { label: 'Effects', help: 'Whose effects are random.' }),
    method: choice(
      { 'swamy-arora': 'Swamy-Arora' },
      { label: 'Variance components', help: 'How the variances are estimated.', advanced: true },
    ),
  },
  fit: (data, options) => fitRandom(buildDesign(data, options)),
});
