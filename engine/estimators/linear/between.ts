import { groupMeans } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import { HANSEN_CHOICE } from '../../model/covariance/hansen/described.ts';
import { ADJUSTMENT, LEVERAGE_CHOICES } from '../../model/covariance/scores.ts';
import { buildDesign, transformDesign, type Design } from '../../model/design/design.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { amended, type Fit } from '../../model/fitting/fit.ts';
import { panelRSquareds, rSquared } from '../../model/fitting/goodness.ts';
import { choice } from '../../base/options.ts';
import { fitFromRegression } from '../../model/fitting/regression-fit.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import { formulaOption, instrumentOptions } from '../../model/declaring/common-options.ts';
import { gather } from '../../numerics/algebra/vectors.ts';
import { betweenCode } from './code.ts';

/** One row for each level of `grouping`; the data's `sample` still describes the rows behind the means. */
export function betweenRegression(design: Design, grouping: Grouping): Regression {
  return regress(transformDesign(design, (values) => groupMeans(values, grouping)));
}

export function fitBetween(design: Design, grouping: Grouping): Fit {
  const regression = betweenRegression(design, grouping);
  refuseDegenerate(regression, 'Their means are all alike. Use fixed or random effects.');
  const byUnit = grouping === design.sample.units;
  return amended(fitFromRegression(design, regression), {
    form: { observations: byUnit ? 'unit means' : 'period means' },
    findings: {
      stats: { rss: regression.rss, r2: rSquared(regression), ...(byUnit && panelRSquareds(design, regression)) },
      notes: [byUnit ? 'The observations are unit means.' : 'The observations are period means, taken as independent.'],
    },
    decompose: () => ({
      sample: design.sample,
      outcome: gather(regression.data.outcome.values, grouping.codes),
      residual: gather(regression.residuals, grouping.codes),
    }),
  });
}

export const between = defineEstimator({
  id: 'between',
  label: 'Between',
  abbreviation: 'Between',
  takesEffects: { units: [{ kind: 'none' }] },
  aliases: 'xtreg be, plm between',
  group: 'Linear',
  help: 'Least squares on the means of units or periods.',
  transformation: 'between',
  errorOptions: {
    robust: { adjust: choice({ ...HANSEN_CHOICE, stata: 'As Stata', none: 'None', ...LEVERAGE_CHOICES }, ADJUSTMENT) },
    classical: {},
  },
  conventions: [
    { under: ['stata', 'plm'], set: { vcov: { type: 'classical' } } },
    { under: ['stata', 'earlier'], set: { vcov: { adjust: 'stata' } } },
  ],
  assumptions: 4,
  options: {
    ...formulaOption,
    effects: choice({ unit: 'Unit', time: 'Period' }, { label: 'Means by', help: 'Whose means are the observations.' }),
    ...instrumentOptions,
  },
  code: betweenCode,
  fit(data, options) {
    const design = buildDesign(data, options);
    return fitBetween(design, options.effects === 'unit' ? design.sample.units : design.sample.periods);
  },
});
