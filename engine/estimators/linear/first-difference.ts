import { Refusal } from '../../base/refusal.ts';
import { laterOfPairs, subsample } from '../../data/sample.ts';
import {
  applyWeights,
  buildDesign,
  scaledToMeanOne,
  transformDesign,
  withIntercept,
  type Design,
} from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { withIndicators } from '../../model/declaring/taken-effects.ts';
import { amended, type Fit } from '../../model/fitting/fit.ts';
import { type Form, effectsOf } from '../../model/declaring/form.ts';
import { plainGoodness, leastSquaresCriteria } from '../../model/fitting/goodness.ts';
import { fitFromRegression, unweightedResiduals } from '../../model/fitting/regression-fit.ts';
import { refuseDegenerate, regress } from '../../model/fitting/regression.ts';
import { formulaOption, instrumentOptions, weightsOption } from '../../model/declaring/common-options.ts';
import { gather } from '../../numerics/algebra/vectors.ts';
import { firstDifferenceCode } from './code.ts';
import { ALL_COVARIANCES } from '../../model/covariance/index.ts';
import {
  INSTRUMENT_STATISTICS,
  instrumentMethodOptions,
  reestimated,
  withWeightingClusters,
  type InstrumentMethodOptions,
} from './instrument-methods.ts';

/** Changes between rows one step apart. An intercept stays an intercept, which is a trend in levels. */
export function differenced(design: Design): Design {
  const later = laterOfPairs(design.sample);
  if (later.length === 0) {
    const message =
      'There are too few consecutive periods: no unit has two rows one step apart. Check the time column and its step.';
    throw new Refusal('too-few-rows', message);
  }
  const changes = transformDesign(design, (values) =>
    gather(values, later).map((value, i) => value - values[later[i] - 1]),
  );
  const weights = design.weights && scaledToMeanOne(gather(design.weights, later));
  const data = { ...changes, sample: subsample(design.sample, later), weights };
  return design.regressors[0]?.intercept ? withIntercept(data) : data;
}

export const ABOUT_CHANGES = 'The observations are changes.';

export const differencedForm = ({ sample }: Design): Form => ({
  effects: effectsOf(indexEffects(sample, 'unit'), 'differenced'),
  observations: 'changes',
  leftOutFor: 'with no row one step earlier',
});

export function fitFirstDifference(design: Design, method?: InstrumentMethodOptions): Fit {
  const changes = differenced(design);
  const first = regress(applyWeights(changes));
  refuseDegenerate(
    first,
    'Differencing removes whatever is time-invariant. Use random effects, Mundlak or Hausman-Taylor.',
  );
  const { regression, amend } = reestimated(first, method);
  return amended(amend(fitFromRegression(design, regression)), {
    form: differencedForm(design),
    findings: { stats: { ...plainGoodness(regression), ...leastSquaresCriteria(regression) }, notes: [ABOUT_CHANGES] },
    decompose: () => ({
      sample: changes.sample,
      outcome: changes.outcome.values,
      residual: unweightedResiduals(regression),
    }),
  });
}

export const firstDifference = defineEstimator({
  id: 'first-difference',
  label: 'First differences',
  abbreviation: 'FD',
  takesEffects: withIndicators('fixed'),
  aliases: 'xtivreg fd, plm fd, instrumental variables IV 2SLS LIML',
  group: 'Linear',
  help: 'Least squares on changes between consecutive periods, which removes unit effects.',
  transformation: 'differences',
  assumptions: 1,
  options: { ...formulaOption, ...weightsOption, ...instrumentOptions, ...instrumentMethodOptions },
  covariances: ALL_COVARIANCES,
  statistics: INSTRUMENT_STATISTICS,
  code: { ...firstDifferenceCode, stataRenames: true },
  fit: (data, options) => fitFirstDifference(buildDesign(withWeightingClusters(data, options), options), options),
});
