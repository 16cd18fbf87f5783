// Faults that users of other panel tools have met.
import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../support/analyse.js';
import { simulatePanel } from '../../support/simulate.js';

const rows = simulatePanel(7, { units: 14, periods: 7 });

test('no difference spans a missing value', async () => {
  const holed = rows.map((row) => (row.id === 3 && row.t === 4 ? { ...row, x1: NaN } : row));
  const { stats, notes } = await fit(holed, { estimator: 'first-difference', formula: 'y ~ x1' });
  expect(stats).toMatchObject({ nobs: 14 * 6 - 2, nMissing: 1 });
  expect(notes.join()).toMatch(/1 row with a missing .* x1/);
});

test('a lag does not span a period that nobody has', async () => {
  const { stats } = await fit(
    rows.filter(({ t }) => t !== 4),
    { estimator: 'pooled', formula: 'y ~ lag(x1)' },
  );
  expect(stats.nobs).toBe(14 * 4);
});

test('a repeated pair is named, and every remedy leads on', async () => {
  const repeated = [...rows, { ...rows[8], y: rows[8].y + 2 }];
  const model = { estimator: 'pooled', formula: 'y ~ 1' };
  const refusal = await fit(repeated, model).catch((error) => error);
  expect(refusal.message).toMatch(/id 2, t 2 is repeated \(data rows 9 and 99\)/);
  expect(refusal.context.remedies).toHaveLength(4);
  const total = rows.reduce((sum, { y }) => sum + y, 0);
  for (const [rule, extra] of Object.entries({ first: 0, last: 2, average: 1 })) {
    const result = await fit(repeated, model, { panel: { unit: 'id', time: 't', repeated: rule } });
    expectClose(byTerm(result)['(Intercept)'], (total + extra) / 98);
  }
  expect((await fit(repeated, model, { panel: { unit: 'id' } })).stats.nobs).toBe(99);
});

test('fixed effects on time-invariant regressors name them and the alternatives', async () => {
  await expect(fit(rows, { estimator: 'within', formula: 'y ~ z + group' })).rejects.toThrow(
    /z and group.*random effects, Mundlak or Hausman-Taylor/,
  );
});

test('period dummies go when period-by-group effects are absorbed', async () => {
  const { dropped, coefficients } = await fit(rows, {
    estimator: 'within',
    formula: 'y ~ x1 + factor(t)',
    absorb: ['id', 'group^t'],
  });
  expect(dropped).toHaveLength(6);
  expect(coefficients.map(({ term }) => term)).toEqual(['x1']);
});

test('a unit mean goes under weights and unit effects', async () => {
  const { dropped, warnings } = await fit(rows, {
    estimator: 'within',
    formula: 'y ~ x1 + unit_mean(x1)',
    weights: 'w',
  });
  expect(dropped).toEqual(['unit_mean(x1)']);
  expect(warnings.join()).toMatch(/Dropped.*unit_mean\(x1\)/);
});

test('singletons are removed until none is left', async () => {
  const chain = [
    [20, 7],
    [20, 8],
    [21, 8],
    [21, 9],
  ].map(([id, t], i) => ({ ...rows[i], id, t }));
  const { stats } = await fit([...rows, ...chain], { estimator: 'within', formula: 'y ~ x1', absorb: ['id', 't'] });
  expect(stats).toMatchObject({ nSingletons: 4, nobs: 98, nUnits: 14 });
});

test('the model F test has the clusters’ degrees of freedom', async () => {
  const { modelTest } = await fit(rows, { estimator: 'within', formula: 'y ~ x1 + x2 + w', vcov: { type: 'cluster' } });
  expect(modelTest).toMatchObject({ distribution: 'F', df: [3, 13] });
});

test('three spellings of a two-way model agree, and print their correction', async () => {
  const base = { estimator: 'within', formula: 'y ~ x1 + x2', vcov: { type: 'cluster' } };
  const spellings = [{ effects: 'twoway' }, { absorb: ['id', 't'] }, { formula: 'y ~ x1 + x2 + factor(t)' }];
  const { models } = await analyse(rows, { models: spellings.map((options) => ({ ...base, ...options })) });
  for (const model of models) {
    expectClose([byTerm(model), byTerm(model, 'stdError')], [byTerm(models[0]), byTerm(models[0], 'stdError')]);
    expect(model.errors.description).toMatch(/\(n − 9\)/);
  }
});

test('unit trends beside a common trend lose one term', async () => {
  const { dropped, stats } = await fit(rows, { estimator: 'within', formula: 'y ~ x1 + factor(id):t + I(t)' });
  expect(dropped).toEqual(['I(t)']);
  expect(stats.dfResidual).toBe(98 - 14 - 14 - 1);
});

test('a lagged difference works on a tiny panel', async () => {
  const { stats } = await fit(simulatePanel(1, { units: 3, periods: 4 }), {
    estimator: 'pooled',
    formula: 'y ~ lag(diff(x1))',
  });
  expect(stats.nobs).toBe(6);
});
