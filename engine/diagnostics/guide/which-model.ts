// From an outcome and regressors to a recommended estimator and standard errors, by a chain of tests.
import type { OptionsOf } from '../../model/options.ts';
import type { ModelData } from '../../model/selection.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { caveatsOf } from './caveats.ts';
import { dependenceStep, serialStep, varianceStep } from './disturbances.ts';
import { chooseErrors } from './errors.ts';
import { chooseEstimator } from './estimator.ts';
import type { GuideResult } from './result.ts';
import { settingOf } from './setting.ts';
import { fitsTable, stepsTable } from './tables.ts';
import { settleTimeEffects } from './time-effects.ts';
import { correlatedEffectsStep, settleUnitEffects } from './unit-effects.ts';

export const guideOptions = { ...formulaOption };

/** Refuses only where even pooled OLS cannot be fitted. */
export function whichModel(data: ModelData, { formula }: OptionsOf<typeof guideOptions>): GuideResult {
  const setting = settingOf(data, formula);
  const timeEffects = settleTimeEffects(setting);
  const { candidates } = timeEffects;
  const serial = serialStep(setting, candidates);
  const unitEffects = settleUnitEffects(setting, candidates, serial);
  const correlated = correlatedEffectsStep(setting, candidates, unitEffects.present);
  const variance = varianceStep(setting, candidates);
  const dependence = dependenceStep(setting, timeEffects, serial);
  const disturbances = { serial, variance, dependence };

  const estimator = chooseEstimator(setting, timeEffects, unitEffects.present, correlated);
  const errors = chooseErrors(setting, disturbances, estimator.candidate.fit);
  const steps = [timeEffects.step, serial, ...unitEffects.steps, correlated, variance, dependence];
  return {
    sample: setting.shape,
    steps,
    recommendation: {
      estimator: estimator.spec.estimator,
      summary: `${estimator.words}, with ${errors.words}`,
      model: { ...estimator.spec, ...(data.filter && { filter: data.filter }), vcov: errors.vcov },
      reasons: [...estimator.reasons, errors.reason],
    },
    caveats: caveatsOf(setting, { timeEffects, disturbances, estimator, errors }),
    details: [fitsTable(setting, timeEffects, errors), stepsTable(steps)],
  };
}
