import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const ROWS = simulatePanel(2, { units: 15, periods: 8 });
const model = { estimator: 'fama-macbeth', formula: 'y ~ x1 + x2' };

test('it is the regression of the periods’ slopes on a constant', async () => {
  const periods = Array.from({ length: 8 }, (_, t) => ({ ...model, estimator: 'pooled', filter: `t == ${t + 1}` }));
  const slopes = (await analyse(ROWS, { models: periods })).models.map((own, t) => ({ id: 1, t, b: byTerm(own).x1 }));
  for (const vcov of [{ type: 'classical' }, { type: 'newey-west', lags: 2, adjust: 'stata' }]) {
    const [{ estimate, stdError, pValue }] = (await fit(slopes, { estimator: 'pooled', formula: 'b ~ 1', vcov }))
      .coefficients;
    expectClose((await fit(ROWS, { ...model, vcov })).coefficients[1], { estimate, stdError, pValue });
  }
});

test('a thin period is left out, and a regressor common to all units is refused', async () => {
  const { stats, warnings } = await fit(ROWS, { ...model, filter: 't < 8 | id < 3' });
  expect([stats.nPeriods, stats.nobs]).toEqual([7, 105]);
  expect(warnings[0]).toMatch(/1 period left out.*: 8/);
  await expect(fit(ROWS, { ...model, formula: 'y ~ x1 + t' })).rejects.toThrow(/"t" is constant within periods/);
});
