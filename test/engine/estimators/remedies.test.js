// Refusals and omissions that must name their true cause.
import { expect, test } from 'vitest';
import { byTerm, expectClose, fit } from '../../support/analyse.js';
import { richPanel } from '../../support/catalogue.js';

const rows = richPanel(6, { units: 24, periods: 8 }).map((row) => ({
  ...row,
  first: [4, 6, NaN][row.id % 3],
  patchy: row.id % 3 === 2 && row.t === 2 ? NaN : row.x1,
}));
const did = { estimator: 'did', formula: 'y ~ 1', firstTreated: 'first' };

test.each([
  [{ ...did, method: 'sun-abraham', filter: 't != 5' }, /first treated in 6 has no row in its reference period, 5/],
  [{ ...did, method: 'callaway-santanna', formula: 'y ~ patchy' }, /balanced panel, and every never-treated/],
  [{ estimator: 'mean-group', formula: 'y ~ x1 + z' }, /every unit, z is constant/],
  [{ estimator: 'cce', formula: 'y ~ z + x1' }, /every unit, z is constant/],
])('%j', (model, message) => expect(fit(rows, model)).rejects.toThrow(message));

test('random effects with too few units for the between step offer methods that work', async () => {
  const model = { estimator: 'random', formula: 'y ~ x1 + factor(t)', filter: 'id <= 8 & t != id' };
  const { context } = await fit(rows, model).catch((error) => error);
  expect(context.remedies).toHaveLength(2);
  for (const { set } of context.remedies) expect(byTerm(await fit(rows, { ...model, ...set })).x1).toBeGreaterThan(0);
});

test('a first period of 0 is a cohort where the controls have none, and otherwise is said to mean never', async () => {
  const model = { ...did, method: 'sun-abraham' };
  const shifted = rows.map((row) => ({ ...row, t: row.t - 4, first: row.first - 4 }));
  expectClose(byTerm(await fit(shifted, model)), byTerm(await fit(rows, model)));
  const { stats, warnings } = await fit(
    shifted.map((row) => ({ ...row, first: row.first || 0 })),
    model,
  );
  expect([stats.nCohorts, warnings[0]]).toEqual([1, expect.stringMatching(/0 is read as never treated/)]);
});

test.each([
  ['kind', 'kind != "a"'],
  ['I(kind != "a")', 'kind != "a"'],
  ['x2 + I(x2 + (kind == "a"))', 'kind != "a"'],
])('zero counts that %s separates are left out, however it is coded', async (terms, filter) => {
  const data = rows.map((row) => ({ ...row, count: row.kind === 'a' ? 0 : row.count }));
  for (const estimator of ['poisson', 'negbin']) {
    const model = { estimator, formula: `count ~ x1 + ${terms}` };
    const [whole, rest] = [await fit(data, model), await fit(data, { ...model, filter })];
    expect(whole.warnings.join(' ')).toMatch(/separation/);
    expectClose([whole.stats.nobs, byTerm(whole).x1], [rest.stats.nobs, byTerm(rest).x1], 1e-6);
  }
});
