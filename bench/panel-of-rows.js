import { numberColumn } from '../engine/data/expression/values.ts';
import { indexPanel } from '../engine/data/panel.ts';

/** Rows of numbers, indexed by `id` and `t`, as a panel without the detour through a file. */
export function panelOf(rows) {
  const columns = Object.keys(rows[0]).map((name) => [name, numberColumn(Float64Array.from(rows, (row) => row[name]))]);
  return indexPanel({ rowCount: rows.length, columns: new Map(columns) }, { unit: 'id', time: 't' });
}
