// Long panels whose long run is known.
import { seeded } from './simulate.js';

const BURN_IN = 30;

/**
 * Rows with `id`, `t`, `y`, `x` and `z`. With the `relation` "cointegrated" or "stationary", y closes a share of its gap from
 * x − z/2 in each period; with "unrelated" all three are random walks. `factor` adds a common random walk, or for stationary
 * series a common autoregression, on which each unit loads in its own way. `spread` is that of the units' slopes on x.
 */
export function longPanel(
  seed,
  { units = 20, periods = 40, relation = 'cointegrated', factor = 0, spread = 0, drift = 0 } = {},
) {
  const { normal, uniform } = seeded(seed);
  const memory = relation === 'stationary' ? 0.5 : 1;
  let level = 0;
  const common = Array.from({ length: BURN_IN + periods }, () => (level = memory * level + factor * normal()));
  return Array.from({ length: units }, (_, unit) => {
    const [effect, slope, speed] = [normal(), 1 + spread * normal(), 0.3 + 0.3 * uniform()];
    const [onY, onX, onZ] = [0, 1, 2].map(() => 0.5 + uniform());
    let [y, x, z] = [0, 0, 0];
    const rows = common.map((shared, t) => {
      [x, z] = [memory * x + drift + normal(), memory * z + normal()];
      y += relation === 'unrelated' ? drift + normal() : speed * (slope * x - z / 2 - y) + normal();
      return {
        id: unit + 1,
        t: t - BURN_IN + 1,
        y: effect + y + onY * shared,
        x: x + onX * shared,
        z: z + onZ * shared,
      };
    });
    return rows.slice(BURN_IN);
  }).flat();
}
