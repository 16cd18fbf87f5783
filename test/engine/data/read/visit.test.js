import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { utils, write } from 'xlsx';
import { readDataFile } from '../../../../engine/data/read/file.ts';
import { zipEntries, zipped } from '../../../../engine/runtime/zip.ts';
import { scratchFolder } from '../../../support/scratch.js';

vi.mock('../../../../engine/runtime/zip.ts', { spy: true });
const scratch = scratchFolder();
const FIRMS = [1, 2, 3, 4, 5];

function workbook(first) {
  const book = utils.book_new();
  for (const firm of FIRMS)
    utils.book_append_sheet(book, utils.json_to_sheet([{ year: 2000, sales: first + firm }]), `Firm ${firm}`);
  return write(book, { type: 'buffer' });
}

async function salesIn(file, parts) {
  const [visit, sales] = [{}, []];
  for (const part of parts) {
    const { table } = await readDataFile({ file, ...part }, file, 'data', visit);
    sales.push(table.columns.get('sales').values[0]);
  }
  return sales;
}

test('further sheets of a workbook do not list its zip again', async () => {
  const file = scratch('firms.xlsx');
  writeFileSync(file, workbook(0));
  const sheets = FIRMS.map((firm) => ({ sheet: `Firm ${firm}` }));
  zipEntries.mockClear();
  await salesIn(file, sheets.slice(0, 1));
  const forOne = zipEntries.mock.calls.length;
  zipEntries.mockClear();
  expect(await salesIn(file, sheets)).toEqual(FIRMS);
  expect(forOne).toBeGreaterThan(0);
  expect(zipEntries).toHaveBeenCalledTimes(forOne);
});

test('the workbooks in one zip are kept apart', async () => {
  const file = scratch('years.zip');
  writeFileSync(file, await zipped({ 'a.xlsx': workbook(10), 'b.xlsx': workbook(20) }));
  const parts = ['a.xlsx', 'b.xlsx'].flatMap((member) => [1, 2].map((sheet) => ({ member, sheet })));
  expect(await salesIn(file, parts)).toEqual([11, 12, 21, 22]);
});
