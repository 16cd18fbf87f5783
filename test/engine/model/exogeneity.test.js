import { expect, test } from 'vitest';
import { expectClose, fit } from '../../support/analyse.js';
import { richPanel } from '../../support/catalogue.js';

const rows = richPanel(2, { units: 60, periods: 7 }).map((row, i, all) => ({
  ...row,
  held: row.t > 1 ? all[i - 1].y : NaN,
}));
const variables = { before: 'lag(y)', twice: '2 * before', squared: 'x1^2' };
const said = async (model) => (await fit(rows, model, { variables })).warnings.join(' ');
const instrumented = { estimator: 'within', endogenous: ['x1'], instruments: ['z1'] };

const figuresOf = async (model, rest = { variables }) =>
  (await fit(rows, model, rest)).coefficients.map(({ estimate, stdError }) => [estimate, stdError]);

test.each([
  ['x1 + x1:x2', 'x1:x2', ['z1:x2']],
  ['x1 + squared', 'squared', ['I(z1^2)']],
  ['x1 + x1:kind', 'x1:kind', ['z1:kind']],
])('in %s, %s is endogenous too, and its instruments follow', async (terms, term, instruments) => {
  const model = { ...instrumented, formula: `y ~ ${terms}` };
  const listed = { ...model, endogenous: ['x1', term], instruments: ['z1', ...instruments] };
  expectClose(await figuresOf(model), await figuresOf(listed));
  const { statement, notes } = await fit(rows, model, { variables });
  expect(statement.equations[0].instruments).toHaveLength(2);
  expect(notes.join()).toContain(`endogenous too: ${term}, with ${instruments}`);
});

test('an instrument that is listed with its product is not multiplied again', async () => {
  const { statement } = await fit(rows, { ...instrumented, formula: 'y ~ x1 * x2', instruments: ['z1', 'z1:x2'] });
  expect(statement.equations[0].instruments).toEqual(['z1', 'z1:x2']);
});

test.each([
  ['x1 + squared', 'yes'],
  ['positive + log(positive)', 'z1'],
])('%s with the one instrument %s is refused with its cause', async (terms, instrument) => {
  const model = { estimator: 'within', formula: `y ~ ${terms}`, endogenous: [terms.split(' ')[0]] };
  await expect(figuresOf({ ...model, instruments: [instrument] })).rejects.toThrow(/not identified.*endogenous too/);
});

test.each([
  [{ estimator: 'gmm', formula: 'y ~ lag(y) + x1 + squared', endogenous: ['x1'] }, { endogenous: ['x1', 'squared'] }],
  [{ estimator: 'gmm', formula: 'y ~ lag(y) + lag(y):x2' }, { predetermined: ['lag(y):x2'] }],
  [{ estimator: 'anderson-hsiao', formula: 'y ~ lag(y) + lag(y):x2' }, { predetermined: ['lag(y):x2'] }],
  [{ estimator: 'gmm', formula: 'y ~ twice + x1' }, { predetermined: ['twice'] }],
])('%j instruments what is made from an instrumented variable', async (model, marks) => {
  expectClose(await figuresOf(model), await figuresOf({ ...model, ...marks }));
  expect((await fit(rows, model, { variables })).notes.join()).toContain('is instrumented too');
});

test('the logarithm of a lag is the lag of the logarithm', async () => {
  const inGmm = (term) => figuresOf({ estimator: 'gmm', formula: `log(positive) ~ ${term} + x1` });
  expectClose(await inGmm('log(lag(positive))'), await inGmm('lag(log(positive))'));
});

test('a term that only shares a column with an endogenous regressor is named', async () => {
  const model = { ...instrumented, formula: 'y ~ squared + exp(x1)', endogenous: ['squared'] };
  expect(await said(model)).toMatch(/Treated as exogenous[^:]*: exp\(x1\)/);
});

test.each([
  [
    { estimator: 'gmm', formula: 'y ~ before + x1' },
    'y',
    /"before" was made as lag\(y\), but step 3 .* lagged outcome/,
  ],
  [{ estimator: 'gmm', formula: 'y ~ before + x1' }, 'before', /"before" .* lagged outcome/],
  [
    { ...instrumented, formula: 'y ~ x1 + squared' },
    'x1',
    /"squared" was made as I\(x1\^2\), but step 3 .* endogenous/,
  ],
])('%j says that overwriting %s has ended a recipe', async (model, name, warning) => {
  const steps = [
    { step: 'compute', name: 'before', expression: 'lag(y)' },
    { step: 'compute', name: 'squared', expression: 'x1^2' },
    { step: 'compute', name, expression: `winsorise(${name})` },
  ];
  expect((await fit(rows, model, { steps })).warnings.join()).toMatch(warning);
  const unaffected = await fit(rows, { estimator: 'within', formula: 'other ~ before + squared' }, { steps });
  expect(unaffected.warnings).toEqual([]);
});

test.each([
  ['within', 'lag(y)'],
  ['within', 'held'],
  ['random', 'twice'],
  ['first-difference', 'lag(y)'],
  ['mean-group', 'lag(y)'],
])('%s with %s warns of the bias, and points to GMM', async (estimator, term) => {
  expect(await said({ estimator, formula: `y ~ ${term} + x1` })).toMatch(/bias.*GMM/);
});

test.each([
  { ...instrumented, formula: 'y ~ x1 + lag(x1) + x2' },
  { estimator: 'within', formula: 'y ~ lag(x1)' },
  { estimator: 'first-difference', formula: 'y ~ lag(y, 2)' },
  { estimator: 'gmm', formula: 'y ~ lag(y) + x1', collapse: true },
  { estimator: 'anderson-hsiao', formula: 'y ~ lag(y, 1:2) + x1' },
])('%j has neither warning', async (model) => expect(await said(model)).not.toMatch(/exogenous|bias/));
