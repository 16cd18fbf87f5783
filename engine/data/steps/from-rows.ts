// Steps for rows that were pointed at. They name each row by its values, never by its place.
import { Refusal } from '../../base/refusal.ts';
import { allRows } from '../../numerics/algebra/vectors.ts';
import { literalOf, quoteName } from '../expression/print.ts';
import { type PanelNames, indexColumnsOf, unitColumnsOf } from '../index-columns.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import { findColumn, refuseFlawed, type Column, type Table } from '../table.ts';
import { cellTest, cellValue, storedNumber } from './cells.ts';
import type { CellValue, Step } from './step.ts';

type Keys = [column: string, value: CellValue][];

/** The unit and time and, if those are not enough, as many other columns as tell the row from all others. */
function keysOf(table: Table, row: number, names: PanelNames, last?: string): Map<string, CellValue> {
  const index = indexColumnsOf(names).filter((name) => table.columns.has(name));
  const others = [...table.columns.keys()].filter((name) => !index.includes(name));
  const keys = new Map<string, CellValue>();
  let rivals = allRows(table.rowCount);
  for (const name of [...index, ...others.sort((a, b) => Number(a === last) - Number(b === last))]) {
    const column = findColumn(table, name);
    if (column.flaw && !column.spelling) continue;
    const left = rivals.filter(cellTest(column, cellValue(column, row)));
    if (index.includes(name) || left.length < rivals.length) keys.set(name, cellValue(column, row));
    rivals = left;
    if (rivals.length === 1 && keys.size >= index.length) return keys;
  }
  const message = `Row ${row + 1} is the same as another in every column, so no step can tell them apart. Set “Repeated pairs” to keep one.`;
  throw new Refusal('edit-row', message);
}

/** Either decimal mark is taken, unless the two would give different numbers. */
function typedValue(column: Column, typed: string): CellValue {
  const text = typed.trim();
  if (text === '') return null;
  if (column.kind !== 'number' || (column.spelling && !column.flaw)) return text;
  const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
  if (!text.includes('.') && Number.isFinite(withPoint) && Number.isFinite(withComma) && withPoint !== withComma)
    throw new Refusal('not-numeric', `"${text}" could be ${withPoint} or ${withComma}. Write it as one of those.`);
  return [withPoint, withComma].find(Number.isFinite) ?? text;
}

export function stepToEdit(table: Table, index: PanelNames, row: number, name: string, typed: string): Step {
  const column = findColumn(table, name);
  if (column.flaw?.code !== 'stray-text') refuseFlawed(column);
  const value = typedValue(column, typed);
  if (column.kind !== 'text') storedNumber(name, column, value);
  return { step: 'edit', where: Object.fromEntries(keysOf(table, row, index, name)), column: name, value };
}

function among(name: string, values: CellValue[]): string {
  const present = [...new Set(values)].filter((value) => value !== null).map(literalOf);
  const column = quoteName(name);
  const listed = present.length === 1 ? `${column} == ${present[0]}` : `one_of(${column}, ${present.join(', ')})`;
  if (!values.includes(null)) return listed;
  return present.length === 0 ? `missing(${column})` : `(missing(${column}) | ${listed})`;
}

export function stepToDropUnits(table: Table, index: PanelNames, rows: Int32Array): Step {
  const keysAt = (row: number): Keys =>
    unitColumnsOf(index).map((name) => [name, cellValue(findColumn(table, name), row)]);
  return stepToDrop(Array.from(rows, keysAt));
}

export function stepToDropRows(table: Table, index: PanelNames, rows: Int32Array, isIndexed: boolean): Step {
  const names = indexColumnsOf(index);
  const byIndex = (row: number): Keys => names.map((name) => [name, cellValue(findColumn(table, name), row)]);
  const keys = Array.from(rows, (row) =>
    isIndexed && index.time !== undefined ? byIndex(row) : [...keysOf(table, row, index)],
  );
  return stepToDrop(keys);
}

/** Rows that differ only in one key share a clause, and that key is the one that leaves the fewest. */
function stepToDrop(keys: Keys[]): Step {
  const clausesBy = (free: number): string[] => {
    const groups = new Map<string, { name: string; values: CellValue[]; fixed: string[] }>();
    for (const own of keys) {
      const at = Math.min(free, own.length - 1);
      const [name, value] = own[at];
      const fixed = own.toSpliced(at, 1).map(([other, wanted]) => among(other, [wanted]));
      const key = JSON.stringify([name, fixed]);
      if (!groups.has(key)) groups.set(key, { name, values: [], fixed });
      groups.get(key)?.values.push(value);
    }
    return [...groups.values()].map(({ name, values, fixed }) =>
      fixed.toSpliced(free, 0, among(name, values)).join(' & '),
    );
  };
  const [clauses] = [clausesBy(1), clausesBy(0)].sort((a, b) => a.length - b.length);
  return { step: 'drop', where: clauses.map((clause) => (clauses.length > 1 ? `(${clause})` : clause)).join(' | ') };
}
