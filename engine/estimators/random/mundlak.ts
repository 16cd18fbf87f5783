import { buildDesign, withUnitMeans } from '../../model/design.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { fitFeasibleGls } from './feasible-gls.ts';
import { fitByLikelihood, LIKELIHOOD_PARAMETERS } from './maximum-likelihood.ts';
import { unitEffect } from './one-way.ts';
import { methodOption } from './random.ts';
import { mundlakCode } from './code.ts';
import { defineEstimator } from '../../model/estimator.ts';
import { amended } from '../../model/fit.ts';
import { effectsOf } from '../../model/form.ts';

export const mundlak = defineEstimator({
  id: 'mundlak',
  label: 'Correlated random effects',
  abbreviation: 'Mundlak',
  aliases: 'xtreg cre, Mundlak',
  group: 'Linear',
  help: 'Random effects with each regressor’s unit mean added: the slopes of fixed effects, and time-invariant regressors too.',
  citation: 'Mundlak (1978)',
  assumptions: 2,
  parameters: LIKELIHOOD_PARAMETERS,
  options: { ...formulaOption, method: methodOption },
  code: mundlakCode,
  fit(data, options) {
    const design = withUnitMeans(buildDesign(data, options));
    const effect = unitEffect(design.sample);
    const fit =
      options.method === 'ml'
        ? fitByLikelihood(design, effect, false, false)
        : fitFeasibleGls(design, [effect], options.method);
    return amended(fit, { form: { effects: effectsOf([effect], 'correlated') } });
  },
});
