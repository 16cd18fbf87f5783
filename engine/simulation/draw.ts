// One draw of y = lagged y(t - 1) + slope x + endogenousSlope w + effect + error, from its stationary distribution.
import { numberColumn } from '../data/expression/values.ts';
import type { Table } from '../data/table.ts';
import { Random } from '../numerics/statistics/random.ts';
import { readSimulation, sizesOf, type Simulation, type Size } from './options.ts';
import { sum } from '../numerics/algebra/vectors.ts';

const MOST_RUN_IN = 500;

/** A draw depends on the seed, its size and its number alone. */
export function drawPanel(simulation: Simulation, { units, periods }: Size, replication: number): Table {
  const {
    slope,
    lagged,
    serial,
    persistence,
    effectCorrelation,
    endogenous,
    endogenousSlope,
    endogeneity,
    strength,
    attrition,
    mean,
    spread,
    regressors = [],
    instrumentMean,
    instrumentSpread,
    shockSpread,
  } = simulation;
  const random = new Random(simulation.seed + 2 ** 32 * (units * 1009 + periods), replication);
  const [effectScale, errorScale] = [Math.sqrt(simulation.effectVariance), Math.sqrt(simulation.errorVariance)];
  const [ofSerial, ofPersistence, ofEffect, ofEndogeneity] = [serial, persistence, effectCorrelation, endogeneity].map(
    (share) => Math.sqrt(1 - share * share),
  );
  const first = lagged === 0 ? 1 : 0;
  const start = lagged === 0 ? 1 : -Math.min(MOST_RUN_IN, Math.ceil(Math.log(1e-3) / Math.log(Math.abs(lagged))));
  const names = ['id', 't', 'y', 'x', ...(endogenous ? ['w', 'z'] : []), ...regressors.map((_, j) => `x${j + 2}`)];
  const [ids, times, ys, xs, ws, zs] = Array.from({ length: 6 }, () => new Float64Array(units * (periods + 1 - first)));
  const further = regressors.map(() => new Float64Array(ids.length));
  let rowCount = 0;
  for (let unit = 1; unit <= units; unit++) {
    const effect = random.normal();
    const lasting = effectCorrelation * effect;
    let error = random.normal();
    let passing = random.normal();
    const passings = regressors.map(() => random.normal());
    const ofFurther = sum(regressors.map((own) => own.slope * (own.mean + own.spread * lasting)));
    const ofW = endogenous ? endogenousSlope * (strength * instrumentMean + lasting) : 0;
    let y = (effectScale * effect + slope * (mean + spread * lasting) + ofFurther + ofW) / (1 - lagged);
    for (let t = start; t <= periods && !(t > 2 && attrition > 0 && random.uniform() < attrition); t++) {
      const shock = random.normal();
      error = serial * error + ofSerial * shock;
      passing = persistence * passing + ofPersistence * random.normal();
      const x = mean + spread * (lasting + ofEffect * passing);
      const z = endogenous ? instrumentMean + instrumentSpread * random.normal() : 0;
      const w = endogenous
        ? strength * z + lasting + shockSpread * (endogeneity * shock + ofEndogeneity * random.normal())
        : 0;
      y = lagged * y + slope * x + endogenousSlope * w + effectScale * effect + errorScale * error;
      for (let j = 0; j < regressors.length; j++) {
        passings[j] = persistence * passings[j] + ofPersistence * random.normal();
        further[j][rowCount] = regressors[j].mean + regressors[j].spread * (lasting + ofEffect * passings[j]);
        y += regressors[j].slope * further[j][rowCount];
      }
      if (t < first) continue;
      ids[rowCount] = unit;
      times[rowCount] = t;
      ys[rowCount] = y;
      xs[rowCount] = x;
      ws[rowCount] = w;
      zs[rowCount++] = z;
    }
  }
  const columns = [ids, times, ys, xs, ...(endogenous ? [ws, zs] : []), ...further];
  return { rowCount, columns: new Map(names.map((name, j) => [name, numberColumn(columns[j].subarray(0, rowCount))])) };
}

/** The first draw of the first size, with tabs between its cells. */
export function firstDraw(spec: object): string {
  const simulation = readSimulation(spec);
  const { rowCount, columns } = drawPanel(simulation, sizesOf(simulation)[0], 0);
  const values = [...columns.values()].flatMap((column) => (column.kind === 'number' ? [column.values] : []));
  return [[...columns.keys()], ...Array.from({ length: rowCount }, (_, row) => values.map((column) => column[row]))]
    .map((cells) => cells.join('\t'))
    .join('\n');
}
