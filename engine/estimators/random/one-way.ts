// GLS with one random effect, by quasi-demeaning.
import { type Said, notice, named } from '../../base/notice.ts';
import { groupMeans, sharedMeans } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import type { EffectSet } from '../../model/absorbing/absorber.ts';
import { largeSampleCovariance } from '../../model/covariance/index.ts';
import { shiftDesign, type Design } from '../../model/design/design.ts';
import { amended, type Decomposition, type Fit } from '../../model/fitting/fit.ts';
import { effectsOf } from '../../model/declaring/form.ts';
import { linearIndex, panelRSquareds } from '../../model/fitting/goodness.ts';
import { fitFromRegression } from '../../model/fitting/regression-fit.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import type { Span } from '../../model/instruments/span.ts';
import { difference, gather, product, range } from '../../numerics/algebra/vectors.ts';
import type { Components } from './components.ts';

const negativeVarianceNotice = notice('negative-variance');

export interface RandomEffect extends EffectSet {
  /** Names its variance in the results. */
  role: 'Unit' | 'Time' | 'Group';
}

export function unitEffect({ panel, units }: Sample): RandomEffect {
  return { name: panel.unitName, grouping: units, role: 'Unit' };
}

export function negativeWarning({ name }: RandomEffect): Said {
  return negativeVarianceNotice`The variance of the effects of ${named(name)} came out negative and was set to 0, so the estimates take no account of them.`;
}

/** `ratio` is that of the effect's variance to the errors'. */
export function thetasOf({ sizes }: Grouping, ratio: number): Float64Array {
  return new Float64Array(sizes).map((size) => 1 - 1 / Math.sqrt(1 + size * ratio));
}

/** The regression's intercept column is 1 - theta. */
export function fitQuasiDemeaned(
  design: Design,
  components: Components,
  split?: Span,
  effect = unitEffect(design.sample),
): Fit & { regression: Regression } {
  const { grouping, role } = effect;
  const variance = Math.max(0, components.effect);
  const thetas = thetasOf(grouping, variance / components.idiosyncratic);
  const regression = regress(
    shiftDesign(design, (values) => [
      { codes: grouping.codes, amounts: product(sharedMeans(values, grouping), thetas) },
    ]),
    undefined,
    split,
  );
  refuseDegenerate(regression);
  const fit = fitFromRegression(design, regression);
  const { min: thetaMin, max: thetaMax } = range(thetas);
  const { min: shortest, max: longest } = range(grouping.sizes);
  const decompose = (): Decomposition => {
    const composite = difference(design.outcome.values, linearIndex(design, fit.terms, fit.estimates));
    const predicted = gather(
      groupMeans(composite, grouping).map((mean, level) => mean * (1 - (1 - thetas[level]) ** 2)),
      grouping.codes,
    );
    return {
      sample: design.sample,
      outcome: design.outcome.values,
      residual: difference(composite, predicted),
      effect: predicted,
    };
  };
  const { r2Overall, ...byUnit } = panelRSquareds(design, regression);
  return amended(fit, {
    covariance: largeSampleCovariance(regression),
    form: { effects: effectsOf([effect], 'random') },
    findings: {
      stats: {
        ...(role === 'Unit' && byUnit),
        r2Overall,
        sigma2Idiosyncratic: components.idiosyncratic,
        [`sigma2${role}`]: variance,
        theta: shortest === longest ? thetaMin : undefined,
        thetaMin,
        thetaMax,
      },
      warnings: [...components.warnings, ...(components.effect < 0 ? [negativeWarning(effect)] : [])],
    },
    decompose,
    recoversEffects: true,
  });
}
