import { enforceLimit } from '../../base/limits.ts';
import { stataCommand, stataVariables } from '../../model/code/declaration.ts';
import { byPlmFunction, plmEffect } from '../../model/code/linear-r.ts';
import { ownCovariance } from '../../model/covariance/index.ts';
import { buildDesign } from '../../model/design.ts';
import { indexEffects } from '../../model/effects.ts';
import { defineEstimator } from '../../model/fit.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { zeros, type Matrix } from '../../numerics/matrix.ts';
import { slopesFigure } from './averaging.ts';
import {
  classicalVariance,
  levelRegressions,
  levelsOption,
  sharedFit,
  type LevelRegression,
} from './level-regressions.ts';

function blockVariance(parts: LevelRegression[], width: number): Matrix {
  const variance = zeros(parts.length * width);
  parts.forEach((part, block) =>
    classicalVariance(part).forEach((row, i) => variance[block * width + i].splice(block * width, width, ...row)),
  );
  return variance;
}

export const separate = defineEstimator({
  id: 'separate',
  label: 'Separate regressions',
  abbreviation: 'Separate',
  aliases: 'statsby pvcm',
  group: 'Heterogeneous slopes',
  help: 'Least squares for each unit or period on its own, so that every coefficient may differ.',
  covariances: ['classical'],
  options: { ...formulaOption, ...levelsOption },
  code: {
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
    const [{ grouping, name }] = indexEffects(design.sample, options.effects);
    enforceLimit(
      'coefficients',
      grouping.count * design.regressors.length,
      'The model',
      'Use the mean group, a filter or fewer regressors.',
    );
    const all = levelRegressions(design, options.effects, 1);
    const { parts, regressors } = all;
    const dfs = parts.flatMap(({ df }) => regressors.map(() => df));
    const df = Math.min(...dfs);
    return {
      ...sharedFit(all),
      terms: parts.flatMap(({ level }) =>
        regressors.map((regressor) => `${name}=${grouping.nameOf(level)}:${regressor.name}`),
      ),
      estimates: parts.flatMap(({ coefficients }) => coefficients),
      reference: 't',
      equation: { several: true },
      // A hypothesis across regressions takes the t distribution of the shortest.
      covariance: () =>
        ownCovariance(
          blockVariance(parts, regressors.length),
          df,
          dfs.some((own) => own !== df) ? { dfByTerm: dfs } : {},
        ),
      assess: () => ({ figures: slopesFigure(all, regressors) }),
    };
  },
});
