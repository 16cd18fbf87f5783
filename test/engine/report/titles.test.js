import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../../engine/analysis/running/run.ts';
import { titlesOf, verbatimAmong } from '../../../engine/report/titles.ts';
import { analyse, loadAnalysis } from '../../support/analyse.js';
import { simulatePanel } from '../../support/simulate.js';

const labels = { "Tobin's Q": 'Tobin’s Q', sales: 'Sales', year: 'Year' };
const titleOf = titlesOf({ labels, verbatim: verbatimAmong(['a:b', 'Size (class)', 'sales']) }, [
  { parameters: { 'long-run:sales': { title: 'Long-run effect of *', term: 'sales' } }, terms: {} },
]);

test.each([
  ["lag(`Tobin's Q`)", 'Tobin’s Q (t − 1)'],
  ['lag(log(sales), 2):year', 'log(Sales) (t − 2) × Year'],
  ['I(sales^2)', 'Sales²'],
  ['I(sales >= 3)', 'Sales ≥ 3'],
  ['diff(sales / year)', 'Δ (Sales / Year)'],
  ['Size (class)', 'Size (class)'],
  ['a:b', 'a:b'],
  ['debt-equity', 'debt-equity'],
  ['alpha', 'alpha'],
  ['constructor', 'constructor'],
  ['long-run:sales', 'Long-run effect of Sales'],
])('%s is titled %s', (term, title) => expect(titleOf(term)).toBe(title));

describe('a coefficient is titled from its record, whatever its name looks like', () => {
  const SECTORS = ['A', 'Retail:Food', 'size=large', '2020:1 (part'];
  const rows = simulatePanel(1, { units: 40, periods: 6 }).map((row) => ({
    ...row,
    'Sector (main)': SECTORS[(row.id + row.t * row.t) % 4],
  }));
  const named = { x1: 'Sales', y: 'Profit' };

  async function titles(model) {
    const { data, models } = await analyse(rows, { labels: named, models: [model] });
    return models[0].coefficients.map(({ term }) => titlesOf(data, [models[0].statement])(term));
  }

  async function tableOf(analysis) {
    const { runner, source } = await loadAnalysis(rows, analysis);
    return runAnalysis(runner, source).tables[0];
  }

  test('levels and their products', async () => {
    expect(await titles({ estimator: 'pooled', formula: 'y ~ log(x1^2) * `Sector (main)`' })).toEqual(
      expect.arrayContaining([
        'Sector (main): Retail:Food',
        'Sector (main): size=large',
        'log(Sales²) × Sector (main): Retail:Food',
      ]),
    );
  });

  test('unit means', async () => {
    expect(await titles({ estimator: 'mundlak', formula: 'y ~ x1 + `Sector (main)`' })).toEqual(
      expect.arrayContaining(['Unit mean of Sales', 'Unit mean of Sector (main): Retail:Food']),
    );
  });

  test('equations', async () => {
    const equations = [
      { name: 'demand', formula: 'y ~ x1' },
      { name: 'x1', formula: 'x1 ~ x2' },
    ];
    expect(await titles({ estimator: 'system', transform: 'pooled', equations })).toEqual([
      'demand: Constant',
      'demand: Sales',
      'Sales: Constant',
      'Sales: x2',
    ]);
  });

  test('a table hides every level of a factor', async () => {
    const { table } = await tableOf({
      models: [{ estimator: 'pooled', formula: 'y ~ x1 + `Sector (main)`' }],
      tables: [{ hide: ['Sector (main)=*'] }],
    });
    expect(JSON.stringify(table.sections)).not.toMatch(/Retail|large/);
    expect(table.notes.join(' ')).toContain('Not shown: the levels of Sector (main).');
  });

  test('a grave notice reaches the table under its titles, and a mild one does not', async () => {
    const { warnings } = await tableOf({
      labels: { lone: 'The lone firm' },
      steps: [{ step: 'compute', name: 'lone', expression: 'id == 1' }],
      models: [{ estimator: 'pooled', formula: 'y ~ x1 + lone + I(2 * x1)', vcov: { type: 'cluster' } }],
      tables: [{}],
    });
    expect(warnings).toEqual([expect.stringMatching(/The lone firm rests on one cluster/)]);
  });
});

test('a new label retitles a model’s tables and refits nothing', async () => {
  const model = {
    name: 'IV',
    estimator: 'within',
    formula: 'inv ~ value',
    endogenous: ['value'],
    instruments: ['capital'],
  };
  const { runner } = await loadAnalysis('Grunfeld', { models: [model] });
  const before = runner.model('IV');
  runner.analysis = { ...runner.analysis, labels: { value: 'Market value' } };
  const after = runner.model('IV');
  expect(after.model).toBe(before.model);
  expect([before, after].map(({ result }) => result.details[1].title)).toEqual([
    'First stage: value',
    'First stage: Market value',
  ]);
});
