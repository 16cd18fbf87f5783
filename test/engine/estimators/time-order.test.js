import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../support/analyse.js';
import { richPanel } from '../../support/catalogue.js';

const NAMES = ['pilot', 'baseline', 'midline', 'endline', 'return', 'last', 'extra', 'final'];
const numbered = richPanel(1, { units: 24, periods: NAMES.length });
const named = numbered.map((row) => ({ ...row, t: NAMES[row.t - 1] }));
const formula = 'y ~ x1';

test.each([
  { estimator: 'first-difference' },
  { estimator: 'within', vcov: { type: 'driscoll-kraay' } },
  { estimator: 'pooled', vcov: { type: 'newey-west' } },
  { estimator: 'within', absorb: ['id', 'id[t]'] },
  { estimator: 'random', method: 'ml', serial: 'ar1' },
  { estimator: 'mean-group', trend: true },
  { estimator: 'within', trend: true },
  { estimator: 'ar1' },
  { estimator: 'fama-macbeth', vcov: { type: 'newey-west' } },
  { estimator: 'gmm', endogenous: ['x1'], collapse: true },
  { estimator: 'did', treatment: 'treated' },
])('%j is refused on an alphabetical order, and right once the order is given', async (options) => {
  const model = { formula, ...options };
  await expect(fit(named, model)).rejects.toMatchObject({ code: 'period-order' });
  const ordered = await fit(named, model, { panel: { unit: 'id', time: 't', periods: NAMES } });
  expectClose(byTerm(ordered, 'stdError'), byTerm(await fit(numbered, model), 'stdError'));
});

test('so is a test of stationarity, while fixed effects need no order', async () => {
  await expect(analyse(named, { tests: [{ test: 'hadri', variable: 'y' }] })).rejects.toMatchObject({
    code: 'period-order',
  });
  const model = { estimator: 'within', effects: 'twoway', formula };
  expectClose(byTerm(await fit(named, model)), byTerm(await fit(numbered, model)));
});
