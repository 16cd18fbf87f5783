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
      yield [id, year, firm, rounded(y), integer(5), ...x.map(rounded)];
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
