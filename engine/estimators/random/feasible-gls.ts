// From a method for the variance components to the GLS fit.
import { Refusal } from '../../base/refusal.ts';
import { isBalanced } from '../../data/sample.ts';
import type { Design } from '../../model/design/design.ts';
import { amended, type Fit } from '../../model/fitting/fit.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import type { WithinRegression } from '../linear/within.ts';
import {
  COMPONENT_METHODS,
  harmonic,
  invariantWarning,
  requireLevels,
  withinStep,
  type Components,
} from './components.ts';
import { momentComponents, type MomentMethod } from './moment-equations.ts';
import { fitQuasiDemeaned, negativeWarning, type RandomEffect } from './one-way.ts';
import { fitTwoEffects } from './two-way.ts';

export type GlsMethod = MomentMethod | 'nerlove' | 'swamy-arora-harmonic';

const isNested = (effects: RandomEffect[]): boolean => effects.at(-1)?.role === 'Group';

/** One entry for each effect. */
function estimateComponents(
  design: Design,
  effects: RandomEffect[],
  method: GlsMethod,
  unbiased: boolean,
  within: WithinRegression,
): Components[] {
  if (method === 'nerlove') return effects.map((_, set) => COMPONENT_METHODS.nerlove(design, within, set));
  if (method === 'swamy-arora-harmonic') return [harmonic(design, within)];
  if (method === 'swamy-arora' && effects.length === 1) return [COMPONENT_METHODS[method](design, within)];
  const nested = isNested(effects);
  const plain = isBalanced(design.sample) && !nested && !unbiased;
  const groupings = effects.map(({ grouping }) => grouping);
  const [idiosyncratic, ...variances] = momentComponents(design, {
    method,
    effects: groupings,
    nested,
    within: within.absorber,
    plain,
  });
  if (!(idiosyncratic > 0)) {
    throw new Refusal(
      'negative-variance',
      'By this method the variance of the errors comes out negative. Use Swamy-Arora’s.',
      { field: 'method' },
    );
  }
  return variances.map((effect) => ({
    idiosyncratic,
    effect,
    warnings: method === 'amemiya' ? invariantWarning('Amemiya', within) : [],
  }));
}

export function fitFeasibleGls(design: Design, effects: RandomEffect[], method: GlsMethod, unbiased = false): Fit {
  for (const effect of effects) requireLevels(effect, 1);
  const within = withinStep(design, isNested(effects) ? effects.slice(0, 1) : effects);
  const components = estimateComponents(design, effects, method, unbiased, within);
  if (effects.length === 1) return fitQuasiDemeaned(design, components[0], undefined, effects[0]);
  const fit = fitTwoEffects(
    design,
    components[0].idiosyncratic,
    effects.map((effect, g) => ({ ...effect, variance: Math.max(0, components[g].effect) })),
  );
  const negative = effects.filter((_, g) => components[g].effect < 0);
  return amended(fit, { findings: { warnings: [...components[0].warnings, ...negative.map(negativeWarning)] } });
}

/** Unit effects with Swamy and Arora's components, for the tests that refit a model. */
export function fitRandom(design: Design): Fit & { regression: Regression } {
  return fitQuasiDemeaned(design, COMPONENT_METHODS['swamy-arora'](design, withinStep(design)));
}
