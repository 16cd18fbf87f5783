import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EngineCache } from '../../../../engine/analysis/running/cache.ts';
import { readAnalysis } from '../../../../engine/analysis/document/lowering.ts';
import { answer } from '../../../../engine/analysis/requests/index.ts';
import { aggregatesIn } from '../../../../engine/data/aggregates.ts';
import { cellText, textColumn } from '../../../../engine/data/table.ts';
import { analyse, byTerm, expectClose, fit, loadAnalysis } from '../../../support/analyse.js';
import { toCsv } from '../../../support/csv.js';
import { scratchFolder } from '../../../support/scratch.js';
import { simulatePanel } from '../../../support/simulate.js';

const scratch = scratchFolder();
const compute = (name, expression) => ({ step: 'compute', name, expression });
const SMALL = [
  { id: 'a', t: 1, x: 1, kind: 'p' },
  { id: 'a', t: 2, x: NaN, kind: 'p' },
  { id: 'a', t: 3, x: 5, kind: 'p' },
  { id: 'b', t: 1, x: 2, kind: 'q' },
  { id: 'b', t: 2, x: 4, kind: 'r' },
  { id: 'b', t: 3, x: 9, kind: 'q' },
];

/** Each column's cells as one text, with a dot for a missing one. */
async function prepared(steps, rows = SMALL, rest = {}) {
  const { source } = await loadAnalysis(rows, { steps, ...rest });
  const { columns, rowCount } = source.table;
  const cells = (column) => Array.from({ length: rowCount }, (_, row) => cellText(column, row) || '.').join(' ');
  return { ...Object.fromEntries([...columns].map(([name, column]) => [name, cells(column)])), said: source.warnings };
}

test('a dropped row feeds no lag, as if the file lacked it, while a filtered one does', async () => {
  const rows = simulatePanel(4, { units: 20 }).map((row, i) => ({ ...row, x1: i === 7 ? 900 : row.x1 }));
  const model = { estimator: 'within', formula: 'y ~ lag(x1)' };
  const deleted = byTerm(await fit(rows.toSpliced(7, 1), model));
  expectClose(byTerm(await fit(rows, model, { steps: [{ step: 'drop', where: 'x1 > 100' }] })), deleted, 1e-12);
  const filtered = byTerm(await fit(rows, model, { filter: 'x1 < 100' }));
  expect(Math.abs(filtered['lag(x1)'] - deleted['lag(x1)'])).toBeGreaterThan(0.01);
});

test.each([
  [[{ step: 'keep', where: 'x > 1' }], { x: '5 2 4 9' }],
  [[{ step: 'drop', where: 'x > 1' }], { x: '1 .' }],
  [[{ step: 'drop', where: 'x > 1', off: true }], { x: '1 . 5 2 4 9' }],
  [[compute('m', 'lowest(x)'), { step: 'drop', where: 'x == 1' }], { m: '1 1 1 1 1' }],
  [[{ step: 'drop', where: 'x == 1' }, compute('m', 'lowest(x)')], { m: '2 2 2 2 2' }],
  [[{ step: 'edit', where: { id: 'b', t: 2 }, column: 'x', value: 0.4 }], { x: '1 . 5 2 0.4 9' }],
  [[{ step: 'edit', where: { id: 'b', t: 2 }, column: 'kind', value: null }], { kind: 'p p p q . q' }],
  [[{ step: 'rename', columns: { x: 'kind', kind: 'x' } }], { x: 'p p p q r q', kind: '1 . 5 2 4 9' }],
  [[{ step: 'recode', column: 'kind', values: { r: 'q' } }], { kind: 'p p p q q q' }],
  [
    [{ step: 'recode', column: 'x', name: 'z', values: { 1: 'low' }, otherwise: 'high' }],
    { z: 'low . high high high high' },
  ],
  [[{ step: 'collapse', by: ['id'], statistics: { t: 'max' } }], { x: '3 5', t: '3 3' }],
  [
    [{ step: 'collapse', by: ['id', 't'], statistic: 'sum', periods: { column: 't', length: 2, from: 1 } }],
    { t: '1 3 1 3', x: '1 5 6 9' },
  ],
  [
    [compute('n', '1 + (id == "b")'), { step: 'index', unit: 't', time: 'n' }, compute('z', 'lag(x)')],
    { z: '. . . 1 . 5' },
  ],
])('%j', async (steps, expected) => {
  expect(await prepared(steps)).toMatchObject(expected);
});

test.each(
  Object.entries({
    'mean(x, id)': '3 3 3 5 5 5',
    'median(x)': '4 4 4 4 4 4',
    'total(x, t)': '3 4 14 3 4 14',
    'count(x, id)': '2 2 2 3 3 3',
    'round(sd(x, id)^2, 6)': '8 8 8 13 13 13',
    'highest(x, kind)': '5 5 5 9 4 9',
    'quantile(x, 0.25, id)': '2 2 2 3 3 3',
    'ntile(x, 2)': '1 . 2 1 1 2',
    'winsorise(x, 0.25, id)': '2 . 4 3 4 6.5',
    'rolling_mean(x, 2)': '. . . . 3 6.5',
    'cumulative(x)': '1 . 6 2 6 15',
    'interpolate(x)': '1 3 5 2 4 9',
    'max(x, t)': '1 . 5 2 4 9',
    'coalesce(x, 0)': '1 0 5 2 4 9',
    'round(-x / 2)': '-1 . -3 -1 -2 -5',
    'one_of(kind, "p", "r")': '1 1 1 0 1 0',
    'number(substring(1990 + t, 3, 2))': '91 92 93 91 92 93',
  }),
)('%s is %s', async (expression, z) => {
  expect(await prepared([compute('z', expression)])).toMatchObject({ z });
});

test('appending matches columns by name, and names those that one side lacks', async () => {
  writeFileSync(scratch('more.csv'), 'x,t,id,extra\n7,4,a,1\n');
  const table = await prepared([{ step: 'append', data: { file: scratch('more.csv') }, source: 'from' }]);
  expect(table).toMatchObject({ x: '1 . 5 2 4 9 7', kind: 'p p p q r q .', extra: '. . . . . . 1' });
  expect(table.from).toMatch(/rows.csv more.csv$/);
  expect(table.said.join()).toMatch(/lacks "kind".*has "extra"/);
});

test('a join can follow the step that makes its key', async () => {
  writeFileSync(scratch('years.csv'), 'year,price\n2001,10\n2002,20\n');
  const steps = [compute('year', '2000 + t'), { step: 'join', file: scratch('years.csv'), on: ['year'] }];
  expect(await prepared(steps)).toMatchObject({ price: '10 20 . 10 20 .' });
});

test.each([
  [{ step: 'keep', where: 'x > 99' }, /^Step 2 \(keep\): .*no rows/],
  [{ step: 'edit', where: { id: 'a' }, column: 'x', value: 1 }, /^Step 2 \(edit\): .*one row, but 3 rows/],
  [{ step: 'edit', where: { id: 'a', t: 1 }, column: 'x', value: 'many' }, /holds numbers/],
  [{ step: 'rename', columns: { x: 'kind' } }, /already/],
  [{ step: 'kep', where: 'x > 1' }, /keep/],
  [{ step: 'drop', where: 'residual("FE") > 2' }, /^Step 2 \(drop\): .*a circle/],
])('%j is refused with its number', async (step, message) => {
  await expect(prepared([compute('w', 'x'), step])).rejects.toThrow(message);
});

test('what a step loses, or compares in vain, is said', async () => {
  expect((await prepared([{ step: 'collapse', by: ['id'] }])).said.join()).toContain('kind');
  const { data } = await analyse(SMALL, { steps: [{ step: 'drop', where: 'id == "A"' }] });
  expect(data.warnings.join()).toMatch(/"A".*"a"/);
});

test('a column’s base level holds in every model, unless a term names another', async () => {
  const [rows, steps] = [simulatePanel(5), [{ step: 'base', column: 'kind', level: 'b' }]];
  const pooled = async (term, rest) => byTerm(await fit(rows, { estimator: 'pooled', formula: `y ~ ${term}` }, rest));
  expect(await pooled('kind', { steps })).toEqual(await pooled('factor(kind, "b")'));
  expectClose(await pooled('factor(kind, "a")', { steps }), await pooled('kind'), 1e-10);
});

test('aggregates are known by name or code, and tickers that look like them are not', () => {
  const among = (names) => aggregatesIn(textColumn(names.length, (row) => names[row]));
  expect(among(['Chad', 'World', 'South Africa', 'Sub-Saharan Africa (excluding high income)'])).toHaveLength(2);
  expect(among(['DE', 'FR', 'EU27_2020', 'EA19'])).toEqual(['EU27_2020', 'EA19']);
  expect(among(['AAPL', 'MSFT', 'EA', 'SAS'])).toEqual([]);
});

describe('in the grid', () => {
  function sheetOf(rows, steps = [], cache = new EngineCache(), file = 'sheet.csv') {
    writeFileSync(scratch(file), toCsv(rows));
    const analysis = readAnalysis({ data: { file }, panel: { unit: 'id', time: 't' }, steps });
    return (method, params) =>
      answer(cache, { method, params: { analysis, ...params }, files: { [file]: scratch(file) } });
  }
  const sort = { column: 'x', descending: true };
  const xOf = async (ask, params) =>
    (await ask('page', { firstRow: 0, rowCount: 9, columns: ['x'], ...params })).rows.map(({ cells: [cell] }) => cell);

  test('sorting, finding, copying and dropping go by the rows as they are shown', async () => {
    const ask = sheetOf(SMALL);
    expect((await xOf(ask, { sort })).map(({ text }) => text)).toEqual(['9', '5', '4', '2', '1', '']);
    const from = { position: 0, column: -1 };
    expect(JSON.stringify(await ask('find', { sort, query: 'r', columns: ['kind'], from }))).toContain('"position":2');
    expect(await ask('copy', { sort, firstRow: 0, rowCount: 2, columns: ['id', 'x'] })).toBe('b\t9\na\t5');
    const step = await ask('stepToDrop', { sort, what: 'rows', firstRow: 0, rowCount: 2 });
    expect(await prepared([step])).toMatchObject({ x: '1 . 2 4' });
  });

  test('an edit follows its row through a new order of the file, and is reported once the row is gone', async () => {
    const step = { step: 'edit', where: { id: 'b', t: 2 }, column: 'x', value: 0.5 };
    expect((await xOf(sheetOf(SMALL.toReversed(), [step])))[1]).toMatchObject({ text: '0.5', former: '4' });
    const view = await sheetOf(SMALL.toSpliced(4, 1), [step])('view');
    expect(view.problem.message).toMatch(/Step 1 \(edit\).*none has id = b and t = 2, so nothing was changed/);
    expect(view.run).toBeUndefined();
  });

  test('a change recomputes only the steps from there on, and earlier data can be seen', async () => {
    const [cache, first] = [new EngineCache(), compute('x', '2 * x')];
    const before = await sheetOf(SMALL, [first, { step: 'keep', where: 'x > 2' }], cache)('view');
    const ask = sheetOf(SMALL, [first, { step: 'keep', where: 'x > 8' }], cache);
    const after = await ask('view');
    expect(after.steps[0]).toBe(before.steps[0]);
    expect([before, after].map(({ steps }) => steps[1].rows)).toEqual([4, 2]);
    expect((await xOf(ask, { after: 1 })).map(({ text }) => text)).toEqual(['2', '', '10', '4', '8', '18']);
  });
});
