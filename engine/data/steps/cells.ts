// Cells as steps name them.
import { Refusal } from '../../base/refusal.ts';
import { allRows } from '../../numerics/algebra/vectors.ts';
import { formatPeriod } from '../calendar.ts';
import { parsePeriod } from '../period-spellings.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import type { Reading } from '../read/raw.ts';
import { pickColumn } from '../shape/pick.ts';
import { cellText, isMissing, refuseFlawed, textColumn, writtenText, type Column, type TextColumn } from '../table.ts';
import type { CellValue } from './step.ts';

/** A cell as steps name it: a number by its value, anything else as it is written. */
export function cellValue(column: Column, row: number): CellValue {
  if (isMissing(column.spelling ?? column, row)) return null;
  return column.kind === 'number' && !column.spelling ? column.values[row] : writtenText(column, row);
}

/** The number that `wanted` stands for in a column of numbers or periods; NaN if none. */
export function numberFor(column: Exclude<Column, TextColumn>, wanted: string | number): number {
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

/** The column with its type settled anew from its cells. At `rows` those of `cells` take their places. */
export function retyped(
  name: string,
  column: Column,
  rowCount: number,
  reading: Reading,
  change?: { rows: number[]; cells: Column },
): Column {
  const picks = { columns: new Int32Array(rowCount), rows: allRows(rowCount).slice() };
  change?.rows.forEach((row, i) => ([picks.columns[row], picks.rows[row]] = [1, i]));
  const { label, base, former } = column;
  return { ...pickColumn(name, [column, change?.cells], picks, reading), label, base, former };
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

/** Without a text, a cell is missing. */
function withTexts(column: TextColumn, rows: number[], texts: (string | undefined)[]): TextColumn {
  const known = new Map(column.levels.map((level, code) => [level, code]));
  const codes = column.codes.slice();
  texts.forEach((text, i) => {
    if (text !== undefined && !known.has(text)) known.set(text, known.size);
    codes[rows[i]] = text === undefined ? -1 : Number(known.get(text));
  });
  return { ...column, levels: [...known.keys()], codes };
}

/** The column with other values in some rows. */
export function withCells(name: string, column: Column, given: Map<number, CellValue>, reading: Reading): Column {
  if (column.flaw?.code !== 'stray-text') refuseFlawed(column);
  const [rows, cells] = [[...given.keys()], [...given.values()].map((value) => (value === '' ? null : value))];
  const texts = cells.map((value) => (value === null ? undefined : String(value)));
  if (column.kind === 'text') return withTexts(column, rows, texts);
  const numbers = Float64Array.from(cells, (value) => storedNumber(name, column, value));
  if (column.flaw) {
    const typed: Column =
      column.kind === 'number' ? { kind: 'number', values: numbers } : textColumn(rows.length, (i) => texts[i]);
    return retyped(name, column, column.values.length, reading, { rows, cells: typed });
  }
  const values = column.values.slice();
  rows.forEach((row, i) => (values[row] = numbers[i]));
  return { ...column, values, spelling: column.spelling && withTexts(column.spelling, rows, texts) };
}

/** What the column's corrected cells held at first, once those at `rows` are corrected too. */
export function withFormerTexts(column: Column, rows: number[]): TextColumn {
  const { length } = column.kind === 'text' ? column.codes : column.values;
  const marks = column.former ?? { kind: 'text', codes: new Int32Array(length).fill(-1), levels: [] };
  const fresh = rows.filter((row) => marks.codes[row] < 0);
  const texts = fresh.map((row) => cellText(column, row));
  return withTexts(marks, fresh, texts);
}
