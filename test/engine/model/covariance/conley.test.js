import { expect, test } from 'vitest';
import { byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const ROWS = simulatePanel(3, { units: 24, periods: 6, holes: 0.1 }).map((row) => ({
  ...row,
  east: 10 * row.group + row.id / 100,
  north: row.id / 50,
}));
const errors = async (vcov) =>
  byTerm(await fit(ROWS, { estimator: 'within', formula: 'y ~ x1 + x2', vcov }), 'stdError');
const conley = (more) => errors({ type: 'conley', x: 'east', y: 'north', ...more });

test('places in tight groups give clustered errors, on the plane and on the sphere', async () => {
  const clustered = await errors({ type: 'cluster', by: ['group'], adjust: 'none' });
  expectClose(await conley({ distance: 2 }), clustered);
  expectClose(await conley({ distance: 200, sphere: true }), clustered);
});

test('with lags, they are Newey-West’s for lone places, and clustered by group and period for none', async () => {
  expectClose(
    await conley({ distance: 1e-6, lags: 2, kernel: 'bartlett' }),
    await errors({ type: 'newey-west', lags: 2 }),
  );
  expectClose(
    await conley({ distance: 2, lags: 0 }),
    await errors({ type: 'cluster', by: ['group^t'], adjust: 'none' }),
  );
});

test('a distance that joins all rows, or none, is refused', async () => {
  await expect(conley({ distance: 1000 })).rejects.toThrow(/joins all rows/);
  await expect(conley({ distance: 0 })).rejects.toThrow(/positive/);
});
