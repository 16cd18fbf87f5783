import { expect, test } from 'vitest';
import { fit } from '../../support/analyse.js';
import { richPanel } from '../../support/catalogue.js';

const rows = richPanel(2, { units: 60, periods: 7 }).map((row, i, all) => ({
  ...row,
  held: row.t > 1 ? all[i - 1].y : NaN,
}));
const variables = { before: 'lag(y)', twice: '2 * before', squared: 'x1^2' };
const said = async (model) => (await fit(rows, model, { variables })).warnings.join(' ');
const instrumented = { estimator: 'within', endogenous: ['x1'], instruments: ['z1'] };

test.each([
  [{ ...instrumented, formula: 'y ~ x1 + x1:x2' }, 'x1:x2'],
  [{ ...instrumented, formula: 'y ~ x1 + squared' }, 'squared'],
  [{ estimator: 'gmm', formula: 'y ~ twice + x1' }, 'twice'],
  [{ estimator: 'gmm', formula: 'y ~ lag(y) + x1 + squared', endogenous: ['x1'] }, 'squared'],
  [{ estimator: 'anderson-hsiao', formula: 'y ~ lag(y) + lag(y):x2' }, 'lag(y):x2'],
])('%j treats a term as exogenous that is not', async (model, term) => {
  expect(/exogenous[^:]*: (.*?)\. /.exec(await said(model))?.[1]).toBe(term);
});

test.each([
  ['within', 'lag(y)'],
  ['within', 'held'],
  ['random', 'twice'],
  ['first-difference', 'lag(y, 2)'],
  ['mean-group', 'lag(y)'],
])('%s with %s warns of the bias, and points to GMM', async (estimator, term) => {
  expect(await said({ estimator, formula: `y ~ ${term} + x1` })).toMatch(/bias.*GMM/);
});

test.each([
  { ...instrumented, formula: 'y ~ x1 + lag(x1) + x2' },
  { estimator: 'within', formula: 'y ~ lag(x1)' },
  { estimator: 'gmm', formula: 'y ~ lag(y) + x1', collapse: true },
  { estimator: 'anderson-hsiao', formula: 'y ~ lag(y, 1:2) + x1' },
])('%j has neither warning', async (model) => expect(await said(model)).not.toMatch(/exogenous|bias/));
