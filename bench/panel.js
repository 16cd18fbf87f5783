// The benchmark panel: employees over twelve years, a sixth of the rows absent. They change firm rarely, and only
// to a neighbour on a ring, so the firm effects are weakly connected. At scale 1 it has a million rows.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { seeded } from '../test/support/simulate.js';

export const REGRESSORS = Array.from({ length: 10 }, (_, j) => `x${j + 1}`);
export const COLUMNS = ['id', 'year', 'firm', 'y', 'visits', ...REGRESSORS];

export function* employeeRows(scale) {
  const { normal, uniform, integer } = seeded(7);
  const premiums = Array.from({ length: Math.ceil(5000 * scale) }, normal);
  const rounded = (value) => Number(value.toPrecision(7));
  for (let id = 1; id <= 100_000 * scale; id++) {
    const skill = normal();
    for (let year = 2001, firm = integer(premiums.length); year <= 2012; year++) {
      if (uniform() < 0.1) firm = (firm + 41 * premiums.length + integer(41) - 20) % premiums.length;
      if (integer(6) === 0) continue;
      const x = REGRESSORS.map(() => skill / 2 + premiums[firm] / 3 + normal());
      const y = x.reduce(
        (total, value, j) => total + value / (1 + j),
        skill + premiums[firm] + (year - 2000) / 10 + normal(),
      );
      let visits = 0;
      const mean = Math.exp(0.3 * x[0] - 0.2 * x[1] + skill / 2 + (year - 2000) / 50);
      for (let wait = -Math.log(uniform()); wait < mean; wait -= Math.log(uniform())) visits++;
      yield [id, year, firm, rounded(y), visits, ...x.map(rounded)];
    }
  }
}

export function writeEmployees(path, scale = 1) {
  const file = openSync(path, 'w');
  let lines = [COLUMNS];
  for (const row of employeeRows(scale)) {
    if (lines.push(row) < 5000) continue;
    writeFileSync(file, `${lines.join('\n')}\n`);
    lines = [];
  }
  writeFileSync(file, lines.join('\n'));
  closeSync(file);
}

/** 5,000 households at scale 1, over ten years after a run-in: a persistent outcome and a binary one. */
export function writeHouseholds(path, scale = 1) {
  const { normal, uniform } = seeded(8);
  const lines = ['id,year,y,owns,x1,x2'];
  for (let id = 1; id <= 5000 * scale; id++) {
    const effect = normal();
    for (let year = 1981, x1 = 0, y = 0; year <= 2010; year++) {
      const x2 = normal();
      x1 = 0.6 * x1 + 0.4 * effect + normal();
      y = 0.5 * y + 0.4 * x1 - 0.3 * x2 + effect + normal();
      const owns = Number(uniform() * (1 + Math.exp((x2 - x1) / 2 - effect)) < 1);
      if (year > 2000) lines.push([id, year, y.toFixed(6), owns, x1.toFixed(6), x2.toFixed(6)]);
    }
  }
  writeFileSync(path, lines.join('\n'));
}
