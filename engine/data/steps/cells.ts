// Cells as steps name them.
import { Refusal } from '../../base/refusal.ts';
import { allRows } from '../../numerics/algebra/vectors.ts';
import { formatPeriod } from '../calendar.ts';
import { parsePeriod } from '../period-spellings.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import type { Reading } from '../read/raw.ts';
import { pickColumn } from '../shape/pick.ts';
import { isMissing, writtenText, type Column, type TextColumn } from '../table.ts';
import type { CellValue } from './step.ts';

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
