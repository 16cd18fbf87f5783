// Changes one cell, which is found by its keys.
import * as z from 'zod';
import { option } from '../../../base/options.ts';
import { Refusal } from '../../../base/refusal.ts';
import { listed, counted } from '../../../base/wording.ts';
import { allRows } from '../../../numerics/algebra/vectors.ts';
import type { Reading } from '../../read/raw.ts';
import { type TextColumn, type Column, refuseFlawed, textColumn, cellText } from '../../table.ts';
import { storedNumber, retyped, cellTest } from '../cells.ts';
import { defineStep } from '../declaration.ts';
import { columnOf, withColumn } from '../frame.ts';
import { cellSchema, givenColumn } from '../options.ts';
import type { CellValue } from '../step.ts';
import { quotedValue } from '../wording.ts';

function withText(column: TextColumn, row: number, text: string | undefined): TextColumn {
  const levels = text === undefined || column.levels.includes(text) ? column.levels : [...column.levels, text];
  return { ...column, levels, codes: column.codes.with(row, text === undefined ? -1 : levels.indexOf(text)) };
}

function withCell(name: string, column: Column, row: number, value: CellValue, reading: Reading): Column {
  const text = value === null || value === '' ? undefined : String(value);
  if (column.flaw?.code !== 'stray-text') refuseFlawed(column);
  if (column.kind === 'text') return withText(column, row, text);
  const number = storedNumber(name, column, text === undefined ? null : value);
  const values = column.values.with(row, number);
  if (!column.flaw) return { ...column, values, spelling: column.spelling && withText(column.spelling, row, text) };
  const cell: Column =
    column.kind === 'number' ? { kind: 'number', values: Float64Array.of(number) } : textColumn(1, () => text);
  return retyped(name, column, values.length, reading, { row, cell });
}

export const editStep = defineStep({
  id: 'edit',
  label: 'Edit a cell',
  help: 'Changes one cell. Unless exactly one row has its keys, as after a re-read, it is refused.',
  options: {
    where: option(z.record(z.string(), cellSchema.nullable()), 'cells-by-column', {
      label: 'The row where',
      help: 'The keys of the row.',
    }),
    column: givenColumn({ label: 'Column', help: 'Of the cell.' }),
    value: option(cellSchema.nullable(), 'cell', { label: 'New value', help: 'With `null` the cell is emptied.' }),
  },
  makes: ({ column }) => column,
  apply(frame, step, { reading }) {
    const keys = Object.entries(step.where);
    const rows = keys.reduce(
      (left, [name, wanted]) => left.filter(cellTest(columnOf(frame, name), wanted)),
      allRows(frame.rowCount),
    );
    if (rows.length !== 1) {
      const named = listed(keys.map(([name, wanted]) => `${name} = ${wanted ?? '(empty)'}`)) || 'no keys';
      const message =
        rows.length === 0
          ? `An edit needs exactly one row, but none has ${named}, so nothing was changed. Correct the step, or remove it.`
          : `An edit needs exactly one row, but ${counted(rows.length, 'row')} have ${named}. Add a key that tells them apart.`;
      throw new Refusal('edit-row', message);
    }
    const [row] = rows;
    const before = columnOf(frame, step.column);
    const after = withCell(step.column, before, row, step.value, reading);
    const cell = { was: cellText(before, row), is: cellText(after, row) };
    const marks = before.former ?? textColumn(frame.rowCount, () => undefined);
    const former = marks.codes[row] < 0 ? withText(marks, row, cell.was) : marks;
    return { frame: withColumn(frame, step.column, { ...after, former }), cell };
  },
  words({ where, column, value }, { report, titleOf }) {
    const keys = Object.entries(where).map(([name, wanted]) => `${titleOf(name)} is ${quotedValue(wanted)}`);
    const action = `Set ${titleOf(column)} to ${quotedValue(value)} where ${listed(keys, Infinity)}`;
    return { action, effect: report?.cell && `it was ${report.cell.was || 'missing'}` };
  },
  tally: { verb: 'corrected', noun: 'value' },
});
