// A panel with one outcome of each limited kind, all from the latent 0.3 + x - z / 2 + effect + error.
import { seeded } from './simulate.js';

export function limitedPanel(seed, { units = 60, periods = 4, effectScale = 0.7 } = {}) {
  const { normal, uniform } = seeded(seed);
  const poisson = (mean) => {
    let count = 0;
    for (let wait = -Math.log(uniform()); wait < mean; wait -= Math.log(uniform())) count++;
    return count;
  };
  return Array.from({ length: units }, (_, id) => {
    const effect = effectScale * normal();
    return Array.from({ length: periods }, (_, t) => {
      const [x, z] = [normal(), normal()];
      const latent = 0.3 + x - z / 2 + effect + normal();
      const rank = Math.max(0, Math.min(3, Math.ceil(latent)));
      return {
        id,
        t,
        x,
        z,
        w: 0.5 + uniform(),
        kind: 'abc'[(id + t) % 3],
        yes: Number(latent > 0),
        rank,
        spent: Math.max(0, latent),
        count: poisson(Math.exp(0.5 + latent / 2)),
      };
    });
  }).flat();
}
