import { stataCommand, stataVariables } from '../../model/code/declaration.ts';
import { byPlmFunction } from '../../model/code/linear-r.ts';
import { buildDesign } from '../../model/design.ts';
import { defineEstimator } from '../../model/fit.ts';
import { flag } from '../../model/options.ts';
import { formulaOption } from '../../model/shared-options.ts';
import type { Variable } from '../../model/terms.ts';
import { scaled } from '../../numerics/matrix.ts';
import { difference } from '../../numerics/vectors.ts';
import { averaged, dispersionOf, periodMeans, trendOf, trendOption } from './averaging.ts';
import { levelRegressions, sharedFit } from './level-regressions.ts';

export const meanGroup = defineEstimator({
  id: 'mean-group',
  label: 'Mean group',
  abbreviation: 'MG',
  aliases: 'xtmg pmg',
  group: 'Heterogeneous slopes',
  help: 'The average of the units’ own regressions; it needs many periods.',
  citation: 'Pesaran and Smith (1995)',
  covariances: ['classical'],
  options: {
    ...formulaOption,
    demean: flag({ label: 'Subtract period means', help: 'Removes shocks that hit all units alike.' }),
    ...trendOption,
  },
  code: {
    r: (model) =>
      byPlmFunction(model, 'pmg', [
        `model = "${model.options.demean ? 'dmg' : 'mg'}"`,
        Boolean(model.options.trend) && 'trend = TRUE',
      ]),
    stata: (model) =>
      !model.options.demean && {
        lines: [stataCommand(`xtmg ${stataVariables(model)}`, Boolean(model.options.trend) && 'trend')],
        needs: ['xtmg'],
      },
  },
  fit(data, options) {
    const plain = buildDesign(data, options);
    const adjusted = (column: Variable): Variable =>
      options.demean && !column.intercept
        ? { ...column, values: difference(column.values, periodMeans(column.values, plain.sample)) }
        : column;
    const regressors = [...plain.regressors.map(adjusted), ...(options.trend ? [trendOf(plain.sample)] : [])];
    const all = levelRegressions({ ...plain, outcome: adjusted(plain.outcome), regressors }, 'unit', 2);
    const { mean, covariance } = dispersionOf(all);
    return {
      ...sharedFit(all),
      ...averaged(all, options.formula, all.regressors, mean),
      variance: scaled(covariance, 1 / all.parts.length),
    };
  },
});
