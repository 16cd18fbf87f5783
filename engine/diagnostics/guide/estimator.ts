// Which estimator to recommend, once the tests are in.
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import type { Candidate } from './candidates.ts';
import type { GuideStep } from './result.ts';
import { MANY_UNITS, type Setting } from './setting.ts';
import type { TimeEffects } from './time-effects.ts';

/** A Hausman test that fails to reject with a smaller p-value than this is weak comfort. */
const CLOSE_CALL = 0.15;

export interface EstimatorChoice {
  kind: 'pooled' | 'within' | 'random' | 'mundlak';
  /** The fit that stands for it; Mundlak's slopes are those of fixed effects. */
  candidate: Candidate;
  spec: Candidate['spec'];
  words: string;
  reasons: string[];
}

export function chooseEstimator(
  setting: Setting,
  { candidates, status }: TimeEffects,
  present: boolean,
  correlated: GuideStep,
): EstimatorChoice {
  const { unit, time, invariant, lagged } = setting;
  const { value: pooled, problem } = candidates.pooled;
  const random = candidates.random.value;
  const within = candidates.within.value?.fit.terms.length ? candidates.within.value : undefined;
  const rejected = correlated.test?.rejected;
  const indicators = status === 'added' ? ` and indicators for ${time}` : '';
  const choose = (
    kind: EstimatorChoice['kind'],
    candidate: Candidate,
    words: string,
    ...reasons: string[]
  ): EstimatorChoice => ({ kind, candidate, spec: candidate.spec, words, reasons });

  if (within && random && rejected && invariant.length > 0) {
    const reason = `Fixed effects would drop ${listed(invariant)}. Mundlak’s model drops nothing, and has the fixed-effects slopes for the other regressors.`;
    const spec = { estimator: 'mundlak', formula: random.spec.formula };
    return {
      ...choose('mundlak', within, `Mundlak’s correlated random effects for ${unit}${indicators}`, reason),
      spec,
    };
  }
  if (within && (rejected || (present && rejected === undefined) || !pooled)) {
    const reason = rejected
      ? 'The unit effects are correlated with the regressors, so only the comparisons within units can be trusted.'
      : `Fixed effects are the safer choice, as they do not assume that the effects are uncorrelated with the regressors.`;
    return choose('within', within, `Fixed effects for ${unit}${status === 'added' ? ` and ${time}` : ''}`, reason);
  }
  if (random && present && lagged.length === 0) {
    const doubt =
      Number(correlated.test?.pValue) < CLOSE_CALL
        ? ' It is a close call, so report fixed effects beside them.'
        : setting.shape.units < MANY_UNITS
          ? ' With so few units the test often misses a link, so report fixed effects beside them.'
          : '';
    const reason = within
      ? `Units differ in lasting ways, and no test links that to the regressors, so random effects are the more precise choice.${doubt}`
      : 'Fixed effects would absorb every regressor, which leaves random effects.';
    return choose('random', random, `Random effects for ${unit}${indicators}`, reason);
  }
  if (!pooled) throw new Refusal(problem.code, problem.message);
  const reason = present
    ? 'Neither fixed nor random effects can be estimated here, which leaves pooled OLS.'
    : 'Without unit effects, pooled OLS is enough.';
  return choose('pooled', pooled, `Pooled OLS${status === 'added' ? ` including effects for ${time}` : ''}`, reason);
}
