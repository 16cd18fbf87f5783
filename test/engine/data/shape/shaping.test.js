import { expect, test } from 'vitest';
import { cellsOf, fileBench } from '../../../support/files.js';

const { load, cells, put } = fileBench();
const panel = { unit: 'geo', time: 'year' };
const EUROSTAT =
  'unit,na_item,geo\\TIME_PERIOD\t2001 \t2002 \nEUR,GDP,DE\t1.5 p\t: c\nEUR,INV,DE\t2 \t3 b\nEUR,GDP,NA\t4 \t5 \n';
const MAIN = 'geo,month,x\n01,2001-01,1\n01,2001-02,2\n02,2001-01,3\n';

test('stubs become variables, and other columns repeat', async () => {
  const options = { reshape: { stubs: ['x', 'x1'] } };
  expect(await cells('geo,size,x_2001,x2003,x12001\na,7,1,2,3', options, panel)).toEqual({
    geo: ['a', 'a'],
    size: [7, 7],
    year: [2001, 2003],
    x: [1, 2],
    x1: [3, null],
  });
});

test('a Eurostat file is recognised, and the proposal makes it a panel', async () => {
  const { layout } = await load(EUROSTAT);
  expect(await cells(EUROSTAT, { reshape: layout.reshape }, layout)).toMatchObject({
    geo: ['DE', 'DE', 'NA', 'NA'],
    GDP: [1.5, null, 4, 5],
    INV: [2, 3, null, null],
  });
});

test('two values for one cell name what tells them apart', async () => {
  const doubled = `${EUROSTAT}USD,GDP,DE\t8 \t9 \n`;
  await expect(load(doubled, { reshape: { series: 'na_item' } }, panel)).rejects.toThrow(/"unit": EUR and USD/);
  expect((await cells(doubled, { reshape: { series: 'na_item', where: { unit: 'USD' } } }, panel)).GDP).toEqual([8, 9]);
});

test('stray text in one series leaves the others usable', async () => {
  const { table } = await load(
    'geo,s,2001,2002,2003\na,x,1,2,3\na,y,4,oops,6\nb,x,1,2,3',
    { reshape: { series: 's' } },
    panel,
  );
  expect(['x', 'y'].map((name) => table.columns.get(name).flaw?.code)).toEqual([undefined, 'stray-text']);
});

test('a join matches codes by value and periods by the calendar, and reports the rest', async () => {
  const file = put('code,m,x\n1,Jan 2001,10\n1,Feb 2001,20\n3,Jan 2001,30', 'other');
  const { table, reports, warnings } = await load(MAIN, { join: [{ file, on: { geo: 'code', month: 'm' } }] });
  expect(cellsOf(table).x_2).toEqual([10, 20, null]);
  expect(reports[0].join).toMatchObject({ matched: 2, unmatched: 1, unusedKeys: 1, examples: ['02 / 2001-01'] });
  expect(warnings).toHaveLength(2);
});

test.each([
  ['geo,z\n01,1\n01,2', /key 01 is repeated/],
  ['geo,z\n001,1\n002,2', /No row of "other" matches/],
])('a join that cannot be right is refused', (text, message) =>
  expect(load(MAIN, { join: [{ file: put(text, 'other'), on: ['geo'] }] })).rejects.toThrow(message),
);

test('fill down and declared missing values', async () => {
  expect(
    await cells('geo,x,y\na,1,1\n,-999.00,2\nb,n.a.,3', { fillDown: ['geo'], missing: [-999, 'N.A.'] }),
  ).toMatchObject({ geo: ['a', 'a', 'b'], x: [1, null, null] });
});
