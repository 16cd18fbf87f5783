import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { laterOfPairs, subsample } from '../../data/sample.ts';
import {
  applyWeights,
  buildDesign,
  scaledToMeanOne,
  transformDesign,
  withIntercept,
  type Design,
} from '../../model/design.ts';
import { defineEstimator, fitFromRegression, unweightedResiduals, type Fit } from '../../model/fit.ts';
import { rSquared } from '../../model/goodness.ts';
import { refuseDegenerate, regress } from '../../model/regression.ts';
import { formulaOption, instrumentOptions, weightsOption } from '../../model/shared-options.ts';
import { gather } from '../../numerics/vectors.ts';
import { firstDifferenceCode } from './code.ts';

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

export function fitFirstDifference(design: Design): Fit {
  const changes = differenced(design);
  const regression = regress(applyWeights(changes));
  refuseDegenerate(
    regression,
    'Differencing removes whatever is time-invariant. Use random effects, Mundlak or Hausman-Taylor.',
  );
  return {
    ...fitFromRegression(design, regression),
    stats: { rss: regression.rss, r2: rSquared(regression) },
    notes: [
      `The observations are changes; ${counted(design.sample.size - regression.nobs, 'row')} had no row one step earlier.`,
    ],
    decompose: () => ({
      sample: changes.sample,
      outcome: changes.outcome.values,
      residual: unweightedResiduals(regression),
    }),
  };
}

export const firstDifference = defineEstimator({
  id: 'first-difference',
  label: 'First differences',
  abbreviation: 'FD',
  aliases: 'xtivreg fd, plm fd',
  group: 'Linear',
  help: 'Least squares on changes between consecutive periods, which removes unit effects.',
  options: { ...formulaOption, ...weightsOption, ...instrumentOptions },
  code: firstDifferenceCode,
  fit: (data, options) => fitFirstDifference(buildDesign(data, options)),
});
