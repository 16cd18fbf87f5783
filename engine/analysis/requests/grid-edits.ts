// What is typed or pasted into the grid, as the steps that hold it.
import { enforceLimit } from '../../base/limits.ts';
import { isSame } from '../../base/records.ts';
import { orRefusal, Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { afterLineBreak, FieldCursor, fieldText, TAB } from '../../data/read/text/fields.ts';
import { typedValue, withCorrections, type NewValue } from '../../data/steps/correcting.ts';
import { rowsIn } from '../../data/steps/row-keys.ts';
import type { Step } from '../../data/steps/step.ts';
import { cellText, findColumn } from '../../data/table.ts';
import { profileOf, shownText } from '../../data/view/profile.ts';
import type { Locate } from '../document/files.ts';
import type { EngineCache } from '../running/cache.ts';
import type { GridEdit } from './schemas.ts';
import { rowsBetween, sheetOf, type Sheet } from './sheet.ts';

export interface Corrected {
  steps: Step[];
  /** The cells that differ from what the grid showed. */
  changed: number;
}

/** Spreadsheets put cells on the clipboard with tabs between them. */
function pastedCells(pasted: string): string[][] {
  const text = Buffer.from(`${pasted.replace(/\r?\n$/, '')}\n`);
  const [cursor, lines] = [new FieldCursor(TAB), [[]] as string[][]];
  for (let at = 0; at < text.length;) {
    const end = cursor.read(text, at, text.length);
    if (end < 0)
      throw new Refusal(
        'open-quote',
        'The pasted text has a quotation mark that is never closed. Copy the cells again.',
      );
    lines[lines.length - 1].push(fieldText(text, cursor.from, cursor.to, cursor.quoted));
    at = text[end] === TAB ? end + 1 : afterLineBreak(text, end);
    if (text[end] !== TAB && at < text.length) lines.push([]);
  }
  return lines;
}

/** One value fills the selection. Whole columns that were copied with their names go in without those. */
function blockOf({ text, isPasted, columns, selected }: GridEdit): string[][] {
  const lines = isPasted ? pastedCells(text) : [[text]];
  if (lines.length === 1 && lines[0].length === 1) {
    enforceLimit(
      'corrections',
      selected.rows * selected.columns,
      'The selection',
      'Use a formula or “Recode” instead.',
    );
    return Array.from({ length: selected.rows }, () => Array<string>(selected.columns).fill(lines[0][0]));
  }
  return lines.length > 1 && lines[0].every((name, j) => name === columns[j]) ? lines.slice(1) : lines;
}

function requireRoom(block: string[][], sheet: Sheet, { firstRow, columns }: GridEdit): void {
  const width = block.reduce((widest, { length }) => Math.max(widest, length), 0);
  const [rowsLeft, columnsLeft] = [sheet.count - firstRow, columns.length];
  if (block.length <= rowsLeft && width <= columnsLeft) return;
  const [size, room] = [
    [block.length, width],
    [rowsLeft, columnsLeft],
  ].map(([rows, across]) => `${counted(rows, 'row')} and ${counted(across, 'column')}`);
  const message = `The block has ${size}, but from this cell on there is room for ${room}, so nothing was pasted. New rows or columns come from a file, under “Add a step”.`;
  throw new Refusal('no-room', message);
}

function newValues(sheet: Sheet, edit: GridEdit): NewValue[] {
  const block = blockOf(edit);
  requireRoom(block, sheet, edit);
  const rows = rowsBetween(sheet, edit.firstRow, block.length);
  return block.flatMap((line, i) =>
    line.flatMap((text, j): NewValue[] => {
      const [row, name] = [rows[i], edit.columns[j]];
      const column = sheet.column(name) ?? findColumn(sheet.table, name);
      const { decimals = 0 } = profileOf(column, sheet.table.rowCount);
      // A block that has been through a spreadsheet comes back with fewer digits, which is no correction.
      const isRounded =
        edit.isPasted && column.kind === 'number' && Math.abs(Number(text) / column.values[row] - 1) < 1e-13;
      if (text === cellText(column, row) || isRounded || (edit.isPasted && text === shownText(column, row, decimals)))
        return [];
      if (sheet.dataset?.isLate(name))
        throw new Refusal('late-column', `“${name}” is computed after all other steps. Change its step instead.`);
      const value = orRefusal(() => typedValue(name, column, text));
      if (!(value instanceof Refusal)) return [{ row, column: name, value }];
      throw edit.isPasted ? new Refusal(value.code, `Nothing was pasted. In line ${i + 1}: ${value.message}`) : value;
    }),
  );
}

/** The cells are those of the page that was shown. They are corrected `onto` the analysis as it is by now. */
export async function correctCells(cache: EngineCache, edit: GridEdit, locate: Locate): Promise<Corrected> {
  const sheet = await sheetOf(cache, edit, locate);
  const cells = newValues(sheet, edit);
  enforceLimit('corrections', cells.length, 'The block', 'Correct the file, and use “Re-read”.');
  const { analysis, after } = edit.onto;
  const { table, reports, columnNames } = await cache.prepared(analysis, locate, after);
  const rows = cells.map(({ row }) => row);
  const places = rowsIn(table, sheet.table, rows, sheet.index);
  if (places.includes(-1))
    throw new Refusal(
      'edit-row',
      isSame(analysis, edit.analysis)
        ? 'This row is the average of several. To correct one of them, set “Repeated pairs” to “Ask”, and show them.'
        : 'The rows have changed meanwhile, so nothing was corrected. Enter it again.',
    );
  const steps = await withCorrections(
    cells.map((cell, i) => ({ ...cell, row: places[i] })),
    {
      ...{ steps: analysis.steps ?? [], panel: analysis.panel, reports, columnNames },
      tableAfter: async (count) => (await cache.prepared(analysis, locate, count)).table,
    },
  );
  return { steps, changed: cells.length };
}
