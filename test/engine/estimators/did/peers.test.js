// Against what fixest, did and other R packages make of a generated panel (test/golden/policy.R).
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyse, expectClose, fit } from '../../../support/analyse.js';

const golden = JSON.parse(readFileSync('test/golden/policy.json', 'utf8'));
const [names, ...lines] = readFileSync('test/golden/policy.csv', 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(','));
const rows = lines.map((cells) => Object.fromEntries(names.map((name, j) => [name, cells[j]])));

const did = { estimator: 'did', formula: 'y ~ 1', firstTreated: 'first', aggregate: 'event' };
const rowsByTerm = ({ coefficients }) => Object.fromEntries(coefficients.map((row) => [row.term, row]));

test('the two-way event study is fixest’s, and its band mvtnorm’s', async () => {
  const model = await fit(rows, { ...did, window: [-3, 3], bands: true });
  expectClose(rowsByTerm(model), golden.twoway);
  // Both critical values are simulated.
  expectClose(model.stats.criticalValue, golden.band, 0.01);
  for (const { estimate, stdError, bandHigh } of model.coefficients)
    expectClose(bandHigh, estimate + model.stats.criticalValue * stdError);
});

test('Sun and Abraham’s, with weights and a covariate, is fixest’s', async () => {
  const model = await fit(rows, { ...did, method: 'sun-abraham', formula: 'y ~ x', weights: 'w' });
  expectClose(rowsByTerm(model), golden.sunAbraham);
});

test.each([
  ['weighted', { formula: 'y ~ x', controls: 'not-yet-treated' }],
  ['crossSections', { formula: 'gappy ~ 1', unbalanced: 'cross-sections' }],
])('Callaway and Sant’Anna’s is did’s: %s', async (name, options) => {
  const { models, tests } = await analyse(rows, {
    models: [{ ...did, method: 'callaway-santanna', weights: 'w', ...options }],
    tests: [{ test: 'pre-trend' }],
  });
  expectClose(rowsByTerm(models[0]), golden[name].terms, 1e-6);
  expectClose(tests[0].statistic, golden[name].preTrend, 1e-6);
});

test('imputation is didimputation’s', async () => {
  const model = await fit(rows, { ...did, method: 'imputation', formula: 'gappy ~ x' });
  expectClose(rowsByTerm(model), golden.imputation, 1e-6);
});

test('the decomposition is bacondecomp’s, and adds up to the estimate', async () => {
  const { models, tests } = await analyse(rows, {
    models: [{ ...did, aggregate: 'simple' }],
    tests: [{ test: 'bacon' }],
  });
  expect(tests[0].coefficients).toHaveLength(Object.keys(golden.bacon).length);
  expectClose(rowsByTerm(tests[0]), golden.bacon);
  expectClose(tests[0].statistic, models[0].coefficients[0].estimate);
});

test('the synthetic weights are quadprog’s', async () => {
  const model = await fit(rows, {
    estimator: 'synthetic',
    formula: 'y ~ 1',
    treatment: 'on',
    filter: 'first == 0 | first == 8',
  });
  expectClose(model.coefficients[0].estimate, golden.synthetic.effect);
  for (const kind of ['unitWeights', 'timeWeights'])
    Object.values(model[kind]).forEach((weight, j) => expect(weight).toBeCloseTo(golden.synthetic[kind][j], 8));
});
