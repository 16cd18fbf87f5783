import { groupSums, quasiDemean } from '../../data/group-means.ts';
import { transformDesign, type Design } from '../../model/design.ts';
import { fitFromRegression, type Decomposition, type Fit } from '../../model/fit.ts';
import { linearIndex, panelRSquareds } from '../../model/goodness.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/regression.ts';
import type { Span } from '../../model/span.ts';
import { difference, gather, range } from '../../numerics/vectors.ts';
import type { Components } from './components.ts';

const NEGATIVE =
  'The variance of the unit effects came out negative and was set to 0, so the data are not transformed.';

/** Random unit effects with the given components. The regression's intercept column is 1 - theta_i. */
export function fitQuasiDemeaned(
  design: Design,
  components: Components,
  split?: Span,
): Fit & { regression: Regression } {
  const { sample } = design;
  const { units } = sample;
  const [sigma2Idiosyncratic, sigma2Unit] = [components.idiosyncratic, Math.max(0, components.effect)];
  const thetas = Float64Array.from(
    units.sizes,
    (size) => 1 - Math.sqrt(sigma2Idiosyncratic / (sigma2Idiosyncratic + size * sigma2Unit)),
  );
  const regression = regress(
    transformDesign(design, (values) => quasiDemean(values, units, thetas)),
    undefined,
    split,
  );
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
    warnings: [...components.warnings, ...(components.effect < 0 ? [NEGATIVE] : [])],
    decompose,
  };
}
