// Steps for rows that were pointed at. They name each row by its values, never by its place.
import { literalOf, quoteName } from '../expression/print.ts';
import { type PanelNames, unitColumnsOf } from '../index-columns.ts';
import { findColumn, type Table } from '../table.ts';
import { cellValue } from './cells.ts';
import { keysOfRows } from './row-keys.ts';
import type { CellValue, Step } from './step.ts';

type Keys = [column: string, value: CellValue][];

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

export function stepToDropRows(table: Table, index: PanelNames, rows: Int32Array): Step {
  return stepToDrop(keysOfRows(table, rows, index).map(Object.entries));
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
