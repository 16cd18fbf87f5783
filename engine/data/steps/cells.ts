// Finding a cell by its keys, and changing it.
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { allRows } from '../../numerics/vectors.ts';
import { formatPeriod } from '../calendar.ts';
import { parsePeriod } from '../period-spellings.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import type { Reading } from '../read/raw.ts';
import { pickColumn } from '../shape/pick.ts';
import { cellText, isMissing, refuseFlawed, textColumn, writtenText, type Column, type TextColumn } from '../table.ts';
import type { Outcome, StepContext } from './context.ts';
import { columnOf, withColumn, type Frame } from './frame.ts';
import type { CellValue, StepOf } from './schema.ts';

/** A cell as steps name it: a number by its value, anything else as it is written. */
export function cellValue(column: Column, row: number): CellValue {
  if (isMissing(column.spelling ?? column, row)) return null;
  return column.kind === 'number' && !column.spelling ? column.values[row] : writtenText(column, row);
}

/** The number that `wanted` stands for in a column of numbers or periods; NaN if none. */
function numberFor(column: Exclude<Column, TextColumn>, wanted: string | number): number {
  if (column.kind === 'time') {
    const period = parsePeriod(String(wanted));
    return period?.calendar === column.calendar ? period.value : NaN;
  }
  if (typeof wanted === 'number') return wanted;
  return [...(column.valueLabels ?? [])].find(([, label]) => label === wanted)?.[0] ?? parseNumber(wanted, '.');
}

export function cellTest(column: Column, wanted: CellValue): (row: number) => boolean {
  if (wanted === null) return (row) => isMissing(column.spelling ?? column, row);
  if (column.spelling) return cellTest(column.spelling, wanted);
  if (column.kind === 'text') {
    const code = column.levels.indexOf(String(wanted));
    return (row) => code >= 0 && column.codes[row] === code;
  }
  const value = numberFor(column, wanted);
  return (row) => column.values[row] === value;
}

/** The column with its type settled anew from its cells, of which one may be replaced. */
export function retyped(
  name: string,
  column: Column,
  rowCount: number,
  reading: Reading,
  change?: { row: number; cell: Column },
): Column {
  const picks = { columns: new Int32Array(rowCount), rows: allRows(rowCount).slice() };
  if (change) [picks.columns[change.row], picks.rows[change.row]] = [1, 0];
  const { label, base, former } = column;
  return { ...pickColumn(name, [column, change?.cell], picks, reading), label, base, former };
}

function withText(column: TextColumn, row: number, text: string | undefined): TextColumn {
  const levels = text === undefined || column.levels.includes(text) ? column.levels : [...column.levels, text];
  return { ...column, levels, codes: column.codes.with(row, text === undefined ? -1 : levels.indexOf(text)) };
}

/** Refuses what a column of numbers or periods cannot hold. */
export function storedNumber(name: string, column: Exclude<Column, TextColumn>, value: CellValue): number {
  const number = value === null ? NaN : numberFor(column, value);
  if (value === null || Number.isFinite(number)) return number;
  const holds =
    column.kind === 'time'
      ? `periods such as ${formatPeriod(column.values.find(Number.isFinite) ?? 0, column.calendar)}`
      : 'numbers';
  throw new Refusal('not-numeric', `"${name}" holds ${holds}, and "${value}" is none. Give one, or empty the cell.`);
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

export function editCell(frame: Frame, step: StepOf<'edit'>, { reading }: StepContext): Outcome {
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
}
