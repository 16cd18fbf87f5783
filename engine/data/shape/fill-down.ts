import { findColumn, isMissing, takeCells, type Table } from '../table.ts';

/** Lets the empty cells of the named columns repeat the value above. */
export function fillDown(table: Table, names: readonly string[] = []): Table {
  const columns = new Map(table.columns);
  for (const name of names) {
    const column = findColumn(table, name);
    const sources = new Int32Array(table.rowCount);
    for (let row = 0, last = -1; row < sources.length; row++) {
      sources[row] = last = isMissing(column.spelling ?? column, row) ? last : row;
    }
    columns.set(name, takeCells(column, sources));
  }
  return { ...table, columns };
}
