// Rows by their values, never by their places.
import { Refusal } from '../../base/refusal.ts';
import { type PanelNames, indexColumnsOf } from '../index-columns.ts';
import { findColumn, type Column, type Table } from '../table.ts';
import { cellTest, cellValue, numberFor } from './cells.ts';
import type { CellValue, Correction } from './step.ts';

type Keys = Correction['where'];

/** A number for each row and for each wanted value, equal where the row has the value. NaN stands for missing. */
function codesOf(given: Column): { at: (row: number) => number; of: (value: CellValue) => number } {
  const column = given.spelling ?? given;
  if (column.kind === 'text') {
    const codes = new Map(column.levels.map((level, code) => [level, code]));
    return {
      at: (row) => column.codes[row],
      of: (value) => (value === null ? -1 : (codes.get(String(value)) ?? Infinity)),
    };
  }
  const numberOf = (value: string | number): number => {
    const number = numberFor(column, value);
    return Number.isNaN(number) ? Infinity : number;
  };
  return {
    at: (row) => (Number.isFinite(column.values[row]) ? column.values[row] : NaN),
    of: (value) => (value === null ? NaN : numberOf(value)),
  };
}

interface Branch {
  next: Map<number, Branch>;
  rows: number[];
}

/** For each of `wanted`, the rows that have those values. All that name the same columns share one pass. */
export function rowsWithKeys(rowCount: number, columnOf: (name: string) => Column, wanted: Keys[]): number[][] {
  const searches = new Map<string, { codes: ReturnType<typeof codesOf>[]; root: Branch }>();
  const found = wanted.map((keys) => {
    const names = Object.keys(keys);
    const search = searches.get(JSON.stringify(names)) ?? {
      codes: names.map((name) => codesOf(columnOf(name))),
      root: { next: new Map(), rows: [] },
    };
    searches.set(JSON.stringify(names), search);
    return names.reduce(({ next }: Branch, name, j) => {
      const code = search.codes[j].of(keys[name]);
      const branch = next.get(code) ?? { next: new Map(), rows: [] };
      next.set(code, branch);
      return branch;
    }, search.root).rows;
  });
  for (const { codes, root } of searches.values()) {
    for (let row = 0; row < rowCount; row++) {
      let branch: Branch | undefined = root;
      for (let j = 0; branch && j < codes.length; j++) branch = branch.next.get(codes[j].at(row));
      branch?.rows.push(row);
    }
  }
  return found;
}

const canBeKey = ({ flaw, spelling }: Column): boolean => !flaw || spelling !== undefined;

const keyColumns = (table: Table, names: string[]): string[] =>
  names.filter((name) => table.columns.has(name) && canBeKey(findColumn(table, name)));

const valuesAt = (table: Table, row: number, names: string[]): Keys =>
  Object.fromEntries(names.map((name) => [name, cellValue(findColumn(table, name), row)]));

export const lookUpIn = (table: Table, wanted: Keys[]): number[][] =>
  rowsWithKeys(table.rowCount, (name) => findColumn(table, name), wanted);

/** The unit and time and, if those are not enough, as many other columns as tell each row from all others. `avoided` come last. */
export function keysOfRows(table: Table, rows: ArrayLike<number>, panel: PanelNames, avoided: string[] = []): Keys[] {
  const index = keyColumns(table, indexColumnsOf(panel));
  const others = keyColumns(table, [...table.columns.keys()])
    .filter((name) => !index.includes(name))
    .sort((a, b) => Number(avoided.includes(a)) - Number(avoided.includes(b)));
  const wanted = Array.from(rows, (row) => valuesAt(table, row, index));
  return lookUpIn(table, wanted).map((alike, i) => {
    let [keys, rivals] = [wanted[i], alike];
    for (const name of others) {
      if (rivals.length === 1) break;
      const value = cellValue(findColumn(table, name), rows[i]);
      const left = rivals.filter(cellTest(findColumn(table, name), value));
      if (left.length < rivals.length) keys = { ...keys, [name]: value };
      rivals = left;
    }
    if (rivals.length === 1) return keys;
    const message = `Row ${rows[i] + 1} is the same as another in every column, so no step can tell them apart. Set “Repeated pairs” to keep one.`;
    throw new Refusal('edit-row', message);
  });
}

/** Where rows of `table` stand in `other`, which has more or fewer rows with the same values; -1 where one does not. */
export function rowsIn(other: Table, table: Table, rows: number[], panel: PanelNames, ignored?: string): number[] {
  if (other.rowCount === table.rowCount) return rows;
  const shared = keyColumns(other, keyColumns(table, [...table.columns.keys()])).filter((name) => name !== ignored);
  const index = indexColumnsOf(panel).filter((name) => shared.includes(name));
  const wanted = rows.map((row) => valuesAt(table, row, index));
  return lookUpIn(other, wanted).map((alike, i) => {
    const agreeing = (left: number[], name: string): number[] =>
      left.filter(cellTest(findColumn(other, name), cellValue(findColumn(table, name), rows[i])));
    // A column whose stray words went with the rows is spelled otherwise before, so it cannot be compared.
    const compared = shared.filter((name) => !findColumn(other, name).flaw === !findColumn(table, name).flaw);
    return (alike.length > 1 ? compared.reduce(agreeing, alike) : alike)[0] ?? -1;
  });
}
