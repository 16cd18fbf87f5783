import { stataCommand, stataVariables } from '../../model/code/declaration.ts';
import { byPlmFunction, plmEffect } from '../../model/code/linear-r.ts';
import { CLASSICAL } from '../../model/covariance/index.ts';
import { buildDesign } from '../../model/design/design.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { formulaOption } from '../../model/declaring/common-options.ts';
import { slopesFigure } from './averaging.ts';
import { classicalVariance, levelRegressions, levelsOption, sharedFit } from './level-regressions.ts';
import {} from '../../data/expression/formula.ts';
import { coefficientName, partsOf, recordsOfParts } from '../../model/declaring/term-records.ts';

export const separate = defineEstimator({
  id: 'separate',
  label: 'Separate regressions',
  abbreviation: 'Separate',
  aliases: 'statsby pvcm',
  group: 'Heterogeneous slopes',
  help: 'Least squares for each unit or period on its own, so that every coefficient may differ.',
  hasNoCommonSlopes: true,
  ownRegressions: { takesPeriods: true },
  covariances: ['classical'],
  options: { ...formulaOption, ...levelsOption },
  code: {
    stataRenames: true,
    r: (model) => byPlmFunction(model, 'pvcm', ['model = "within"', plmEffect(model)]),
    stata: (model) => ({
      lines: [
        `bysort ${model.options.effects === 'unit' ? model.unit : model.time}: ${stataCommand(`regress ${stataVariables(model)}`, !model.intercept && 'noconstant')}`,
        `sort ${model.unit} ${model.time}`,
      ],
    }),
  },
  fit(data, options) {
    const design = buildDesign(data, options);
    const all = levelRegressions(design, options.effects, 1);
    const { parts, regressors, set } = all;
    const dfs = parts.flatMap(({ df }) => regressors.map(() => df));
    const df = dfs.reduce((least, own) => Math.min(least, own));
    const shared = sharedFit(all);
    const products = parts.flatMap(({ level }) =>
      regressors.map((regressor) => [{ variable: set.name, level: set.grouping.nameOf(level) }, ...partsOf(regressor)]),
    );
    return {
      ...shared,
      form: { ...shared.form, terms: recordsOfParts(products) },
      terms: products.map(coefficientName),
      estimates: parts.flatMap(({ coefficients }) => coefficients),
      // A hypothesis across regressions takes the t distribution of the shortest.
      covariance: () => ({
        ...CLASSICAL,
        blocks: parts.map(classicalVariance),
        df,
        dfByTerm: dfs.some((own) => own !== df) ? dfs : undefined,
      }),
      assess: () => ({ figures: slopesFigure(all, regressors) }),
    };
  },
});
