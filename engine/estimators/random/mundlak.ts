import { buildDesign, withUnitMeans } from '../../model/design.ts';
import { defineEstimator } from '../../model/fit.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { fitFeasibleGls } from './feasible-gls.ts';
import { fitByLikelihood } from './maximum-likelihood.ts';
import { unitEffect } from './one-way.ts';
import { methodOption } from './random.ts';
import { mundlakCode } from './code.ts';

export const mundlak = defineEstimator({
  id: 'mundlak',
  label: 'Correlated random effects',
  abbreviation: 'Mundlak',
  aliases: 'xtreg cre, Mundlak',
  group: 'Linear',
  help: 'Random effects with each regressor’s unit mean added: the slopes of fixed effects, and time-invariant regressors too.',
  citation: 'Mundlak (1978)',
  options: { ...formulaOption, method: methodOption },
  code: mundlakCode,
  fit(data, options) {
    const design = withUnitMeans(buildDesign(data, options));
    const effect = unitEffect(design.sample);
    return options.method === 'ml'
      ? fitByLikelihood(design, effect, false, false)
      : fitFeasibleGls(design, [effect], options.method);
  },
});
