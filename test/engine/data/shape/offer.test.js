import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { utils, write } from 'xlsx';
import { EngineCache } from '../../../../engine/analysis/running/cache.ts';
import { catalogue } from '../../../../engine/analysis/requests/catalogue.ts';
import { viewOf } from '../../../../engine/analysis/requests/view.ts';
import { spliceSteps } from '../../../../renderer/state/step-edits.ts';
import { analysisFiles } from '../../../../engine/analysis/document/files.ts';
import { readAnalysis } from '../../../../engine/analysis/document/lowering.ts';
import { applyRemedy } from '../../../../renderer/state/options.ts';
import { cellsOf, fileBench } from '../../../support/files.js';

const { put, load } = fileBench();
/** Firm, year, sales and debt. */
const PANEL = ['A 2001 1.5 5', 'A 2002 2.5 6', 'B 2001 3.5 7', 'B 2002 4.5 8'];

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, text] of Object.entries(sheets)) {
    const rows = text.split('|').map((row) => row.split(',').map((cell) => Number(cell) || cell));
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  }
  return write(book, { type: 'buffer', bookType: 'xlsx' });
}

/** Takes the first thing on offer, as one click does. */
async function afterOneClick(data, steps) {
  const analysis = readAnalysis({ data, steps, panel: { unit: '' } });
  const { offer, layout } = (await viewOf(new EngineCache(), analysis, String)).source;
  if (offer) applyRemedy(offer.choices[0], analysis);
  else
    spliceSteps({ catalogue: catalogue(), columns: [] }, analysis, {
      position: 0,
      added: [{ step: 'reshape', unit: layout.unit, time: layout.time, ...layout.reshape }],
    });
  const cells = cellsOf((await new EngineCache().prepared(readAnalysis(analysis), String)).table);
  const { unit, time } = analysis.panel;
  return cells[unit].map((_, row) => [unit, time, 'sales', 'debt'].map((name) => cells[name][row]).join(' ')).sort();
}

test.each([
  [
    'unit',
    { A: 'year,sales,debt|2001,1.5,5|2002,2.5,6', Notes: 'Read me', B: 'year,debt,sales|2001,7,3.5|2002,8,4.5' },
  ],
  [
    'unit, with years across',
    { A: 'item,2001,2002|sales,1.5,2.5|debt,5,6', B: 'item,2001,2002|sales,3.5,4.5|debt,7,8' },
  ],
  ['period', { 2001: 'firm,sales,debt|A,1.5,5|B,3.5,7', 2002: 'firm,sales,debt|B,4.5,8|A,2.5,6' }],
  ['variable, with years across', { sales: 'firm,2001,2002|A,1.5,2.5|B,3.5,4.5', debt: 'firm,2001,2002|A,5,6|B,7,8' }],
  ['variable, with units across', { sales: 'year,A,B|2001,1.5,3.5|2002,2.5,4.5', debt: 'year,B,A|2001,7,5|2002,8,6' }],
  [
    'variable, long',
    {
      one: 'firm,year,sales|A,2001,1.5|A,2002,2.5|B,2001,3.5|B,2002,4.5',
      two: 'firm,year,debt|A,2001,5|A,2002,6|B,2001,7|B,2002,8',
    },
  ],
])('a sheet for each %s', async (_, sheets) => {
  expect(await afterOneClick({ file: put(workbook(sheets)) })).toEqual(PANEL);
});

test.each([
  ['units above variables', ',A,,B,|year,sales,debt,sales,debt|2001,1.5,5,3.5,7|2002,2.5,6,4.5,8'],
  ['variables above units', 'Item,sales,sales,debt,debt|Ticker,A,B,A,B|2001,1.5,3.5,5,7|2002,2.5,4.5,6,8'],
  [
    'both in one name',
    'Name,A - sales,A - debt,B - sales,B - debt|Code,a(S),a(D),b(S),b(D)|2001,1.5,5,3.5,7|2002,2.5,6,4.5,8',
  ],
  ['stubs and fiscal years', 'firm,sales 2001*,sales 2002,debt_2001,debt_2002|A,1.5,2.5,5,6|B,3.5,4.5,7,8'],
  ['variables above years', ',sales,,debt,|firm,2001,2002,2001,2002|A,1.5,2.5,5,6|B,3.5,4.5,7,8'],
])('a header with %s', async (_, text) => {
  expect(await afterOneClick({ file: put(text.replaceAll('|', '\n')) })).toEqual(PANEL);
});

test('a unit has no row on a date without figures', async () => {
  const { table } = await load(
    'DATE,A,B\n2021-07-02,1.5,.\n2021-07-05,.,.\n2021-07-06,2.5,3',
    { reshape: { across: 'units' } },
    { unit: 'id', time: 'DATE' },
  );
  expect(cellsOf(table)).toEqual({
    id: ['A', 'A', 'B'],
    DATE: ['2021-07-02', '2021-07-06', '2021-07-06'],
    value: [1.5, 2.5, 3],
  });
});

const YEARS = {
  'firms_2001.csv': 'firm,sales,debt\nA,1.5,5\nB,3.5,7',
  'firms_2002.csv': 'firm;sales;debt\nA;2,5;6\nB;4,5;8',
};

test('several files, each in its own dialect, and all part of the project', async () => {
  const [file, second] = Object.entries(YEARS).map(([name, text]) => put(text, name));
  const data = { file, append: { parts: [{}, { file: second }] } };
  expect(await afterOneClick(data)).toEqual(PANEL);
  expect(analysisFiles(readAnalysis({ data, panel: { unit: '' } }))).toEqual([file, second]);
});

test('the files of a zip', async () => {
  const zip = zipSync(Object.fromEntries(Object.entries(YEARS).map(([name, text]) => [name, strToU8(text)])));
  const { steps } = (await load(zip)).notes[0].remedies[0].splice;
  expect(await afterOneClick({ file: put(zip) }, steps)).toEqual(PANEL);
});

test('codes keep their zeros, a lacking column is said, and a stranger is refused', async () => {
  const combined = (text) => load('id,x\n007,1', { append: { parts: [{}, { file: put(text, 'other.csv') }] } });
  const { table, warnings } = await combined('id,x,z\n7,2,3');
  expect(cellsOf(table)).toMatchObject({ id: ['007', '7'], z: [null, 3] });
  expect(warnings).toEqual([expect.stringContaining('have z')]);
  await expect(combined('a,b\n1,2')).rejects.toThrow(/no column in common/);
});
