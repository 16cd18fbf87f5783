import { buildDesign, withUnitMeans } from '../../model/design/design.ts';
import { formulaOption } from '../../model/declaring/common-options.ts';
import { fitFeasibleGls } from './feasible-gls.ts';
import { fitByLikelihood, LIKELIHOOD_PARAMETERS } from './maximum-likelihood.ts';
import { unitEffect } from './one-way.ts';
import { methodOption } from './random.ts';
import { mundlakCode } from './code.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { withIndicators } from '../../model/declaring/taken-effects.ts';
import { amended } from '../../model/fitting/fit.ts';
import { effectsOf } from '../../model/declaring/form.ts';

export const mundlak = defineEstimator({
  id: 'mundlak',
  label: 'Correlated random effects',
  abbreviation: 'Mundlak',
  takesEffects: withIndicators('fixed'),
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
