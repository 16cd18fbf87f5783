// One draw of every series that the null designs use.
import { Random } from '../../engine/numerics/statistics/random.ts';
import { panelOf } from '../panel-of-rows.js';

function poisson(random, mean) {
  let [count, product] = [0, random.uniform()];
  for (; product > Math.exp(-mean); count++) product *= random.uniform();
  return count;
}

function unitRows(random, id, units, periods) {
  const normal = () => random.normal();
  const [effect, level, z] = [normal(), normal(), normal()];
  const side = Math.ceil(Math.sqrt(units));
  // Half of the units are treated, in two waves.
  const start = [Infinity, periods, Infinity, Math.max(3, periods - 2)][id % 4];
  let [walk, otherWalk, persistent, dynamic] = [0, 0, normal(), 2 * effect + normal() / Math.sqrt(0.75)];
  return Array.from({ length: periods }, (_, period) => {
    const [x1, x2, error, z1, z2] = [level + normal(), normal(), normal(), normal(), normal()];
    const index = 1 + x1 - x2;
    walk += error;
    otherWalk += x2;
    persistent = 0.5 * persistent + Math.sqrt(0.75) * error;
    dynamic = 0.5 * dynamic + effect + error;
    const price = z1 + z2 + normal();
    return {
      id,
      t: period + 1,
      // No two distances tie.
      east: (id % side) + Math.sin(id) / 5,
      north: Math.floor(id / side) + Math.cos(3 * id) / 5,
      ...{ x1, x2, z, z1, z2, price, error, walk, otherWalk, dynamic },
      plain: index + error,
      withEffects: index + effect + error,
      withPersistence: index + persistent,
      tied: otherWalk + effect + persistent,
      demand: price + x2 + effect + error,
      half: id % 2,
      quarter: id % 4,
      late: Number(period >= periods / 2),
      treated: Number(period + 1 >= start),
      count: poisson(random, Math.exp(0.5 + x2 / 2)),
      yes: Number(x2 + error > 0),
    };
  });
}

export function drawRows(seed, units, periods) {
  const random = new Random(seed, 1000 * units + periods);
  return Array.from({ length: units }, (_, id) => unitRows(random, id, units, periods)).flat();
}

export const drawPanel = (...shape) => panelOf(drawRows(...shape));
