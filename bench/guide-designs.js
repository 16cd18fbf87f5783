// Simulated panels on which the right answer of "Which model?" is known.
import { seeded } from '../test/support/simulate.js';

/** `right` is the estimator to recommend, and `withTime` whether it must allow for the periods. */
export const DESIGNS = {
  'No effects': { right: 'pooled' },
  'Random effects': { effect: 1, right: 'random' },
  'Correlated effects': { effect: 1, link: 0.5, right: 'within' },
  'AR(1) errors, no effects': { rho: 0.5, right: 'pooled' },
  'AR(1) errors, random effects': { rho: 0.5, effect: 1, right: 'random' },
  'AR(1) errors, correlated effects': { rho: 0.5, effect: 1, link: 0.5, right: 'within' },
  'Common shocks, random effects': { shock: 1, effect: 1, right: 'random', withTime: true },
  'Common shocks, correlated effects': { shock: 1, effect: 1, link: 0.5, right: 'within', withTime: true },
};

export function simulate({ effect = 0, link = 0, rho = 0, shock = 0 }, seed, units, periods) {
  const { normal } = seeded(seed);
  const shocks = Array.from({ length: periods }, () => shock * normal());
  return Array.from({ length: units }, (_, id) => {
    const [own, level] = [effect * normal(), normal()];
    let error = normal();
    return shocks.map((common, t) => {
      error = rho * error + Math.sqrt(1 - rho * rho) * normal();
      const [x1, x2] = [link * own + level + common / 2 + normal(), normal()];
      return { id, t, x1, x2, y: 1 + x1 - x2 + own + common + error };
    });
  }).flat();
}

export function isRight({ right, withTime }, { estimator, model }) {
  return estimator === right && (!withTime || model.effects === 'twoway' || model.formula.includes('factor(t)'));
}
