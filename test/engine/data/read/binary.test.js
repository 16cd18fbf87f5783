import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { utils, write } from 'xlsx';
import { Refusal } from '../../../../engine/base/refusal.ts';
import { DATA_FORMATS } from '../../../../engine/data/write/index.ts';
import { cellsOf, fileBench } from '../../../support/files.js';
import { seeded } from '../../../support/simulate.js';

const { load, open, cells, scratch } = fileBench();
const fixture = (name) => readFileSync(new URL(`../../../fixtures/formats/${name}`, import.meta.url));
const DAYS = ['2001-03-31', '1959-12-31', null, '2020-02-29'];

function workbook(bookType, from1904 = false) {
  const day = (serial) => ({ t: 'n', v: serial - (from1904 ? 1462 : 0), z: 'dd/mm/yyyy' });
  const sheet = utils.aoa_to_sheet([
    ['A title'],
    [],
    ['firm', 'day', 'sales'],
    ['S&P’s <b>', day(36892), { t: 'n', v: 1.23456, z: '0.0 "m dollars"' }],
    [null, day(37257), '2.5'],
    ['Source: invented'],
  ]);
  sheet['!merges'] = [utils.decode_range('A4:A5')];
  const book = utils.book_new(utils.aoa_to_sheet([['Read me']]), 'Notes');
  utils.book_append_sheet(book, sheet, 'Panel');
  return write({ ...book, Workbook: { WBProps: { date1904: from1904 } } }, { type: 'buffer', bookType });
}

const parquet = () =>
  Buffer.from(
    parquetWriteBuffer({
      rowGroupSize: 3,
      columnData: [
        { name: 'id', data: [9007199254740993n, 9007199254740992n, 1n, null], type: 'INT64' },
        { name: 'day', data: DAYS.map((day) => day && new Date(day)), type: 'TIMESTAMP' },
        { name: 'code', data: ['NA', '.', 'x', null], type: 'STRING' },
      ],
    }),
  );

test.each(['stata-13.dta', 'stata-14.dta', 'spss-byte.sav', 'spss-none.sav'])(
  '%s has its labels, dates and missing values',
  async (name) => {
    const { table } = await load(fixture(name));
    const { town, ...rest } = cellsOf(table);
    expect(rest).toEqual({
      day: DAYS,
      amount: [1.5, null, -1e10, 0.1],
      regime: [1, 2, 1, name.endsWith('sav') ? null : 9],
    });
    expect(town.map((text) => text && text.trim())).toEqual(['Curaçao', 'Łódź', 'long '.repeat(70).trim(), null]);
    expect(table.columns.get('regime')).toMatchObject({
      label: 'Exchange regime',
      valueLabels: new Map([
        [1, 'Peg'],
        [2, 'Float'],
      ]),
    });
  },
);

test('Parquet keeps long identifiers and literal strings', async () => {
  expect(await cells(parquet())).toEqual({
    id: ['9007199254740993', '9007199254740992', '1', null],
    day: DAYS,
    code: ['NA', '.', 'x', null],
  });
});

test.each([
  ['xlsx', false, 'Asia/Kolkata'],
  ['xlsx', true, 'America/Los_Angeles'],
  ['biff8', true, 'Asia/Kolkata'],
  ['ods', false, 'America/Los_Angeles'],
])('a %s workbook (1904: %s) reads the same in %s', async (type, from1904, zone) => {
  const content = workbook(type, from1904);
  vi.stubEnv('TZ', zone);
  onTestFinished(() => vi.unstubAllEnvs());
  const { table, warnings } = await load(content);
  expect(cellsOf(table)).toEqual({
    firm: ['S&P’s <b>', 'S&P’s <b>'],
    day: ['2001-01-01', '2002-01-01'],
    sales: [1.23456, 2.5],
  });
  expect(warnings).toEqual([expect.stringContaining('"Panel"'), expect.stringContaining('Source: invented')]);
});

test('formats that are not read are refused by name', async () => {
  await expect(load(fixture('spss-zsav.sav'))).rejects.toThrow(/zsav/);
  await expect(load(zipSync({ 'a.csv': strToU8('a,b') }))).rejects.toThrow(/zip archive/);
  await expect(load(workbook('xlsx'), { sheet: 'Data' })).rejects.toThrow(/Notes and Panel/);
});

test('a workbook that would unpack past the limit is refused unread', async () => {
  const zip = Buffer.from(zipSync({ 'xl/workbook.xml': strToU8('<workbook/>') }, { level: 0 }));
  zip.writeUInt32LE(3e9, zip.indexOf('PK\x01\x02') + 24);
  await expect(load(zip)).rejects.toThrow(/limit of 500,000,000 bytes/);
});

test.each(Object.keys(DATA_FORMATS))('data exported as %s read back equal', async (format) => {
  const { table } = await load(
    'id,when,day,x,town\n007,2001Q1,1899-01-01,0.1,"Ł, ""ó"""\n7,2001Q3,2020-02-29,,\n8,,,-1e-300,b',
  );
  expect(await (await DATA_FORMATS[format].load())(table, scratch('export'))).toEqual([]);
  expect(cellsOf((await open(scratch('export'))).table)).toEqual(cellsOf(table));
});

const SAMPLES = {
  text: () => Buffer.from('id;t;x\r\n"a";2001Q1;1,5\r\nb;2001Q2;"2,5"\r\n'),
  dta: () => fixture('stata-14.dta'),
  sav: () => fixture('spss-byte.sav'),
  xlsx: () => workbook('xlsx'),
  parquet,
};

test.each(Object.keys(SAMPLES))('a mutated %s file ends in a table or a refusal', async (format) => {
  const { integer, pick } = seeded(11);
  const original = SAMPLES[format]();
  // Each Parquet file starts a thread.
  const trials = format === 'parquet' ? 100 : 400;
  let refused = 0;
  for (let trial = 0; trial < trials; trial++) {
    const bytes = Buffer.from(trial % 4 === 0 ? original.subarray(0, 1 + integer(original.length)) : original);
    for (let flips = trial % 4; flips > 0; flips--)
      bytes[integer(bytes.length)] = pick([0, 255, 127, 34, 10, integer(256)]);
    const outcome = await load(bytes).catch((error) => error);
    if (!outcome.table) expect(outcome, `trial ${trial}`).toBeInstanceOf(Refusal);
    refused += !outcome.table;
  }
  expect(refused).toBeGreaterThan(trials / 8);
});
