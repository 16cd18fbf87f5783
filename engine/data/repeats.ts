// Rows that share a unit and a time.
import { Refusal } from '../base/refusal.ts';
import { counted, listed } from '../base/wording.ts';
import { mean } from '../numerics/algebra/vectors.ts';
import type { Grouping } from './grouping.ts';
import { rowsWhere, takeRows, type Column, type Table } from './table.ts';

interface Index {
  unitName: string;
  timeName?: string;
  units: Grouping;
  periods: Grouping;
  order: Int32Array;
}

/** For each repeated pair, its rows in file order. */
export function findRepeats({ units, periods, order }: Index): Int32Array[] {
  const repeats: Int32Array[] = [];
  const [unitCodes, periodCodes] = [units.codes, periods.codes];
  for (let start = 0, end = 1; end <= order.length; end++) {
    const first = order[start];
    if (
      end < order.length &&
      periodCodes[order[end]] === periodCodes[first] &&
      unitCodes[order[end]] === unitCodes[first]
    )
      continue;
    if (end - start > 1) repeats.push(order.subarray(start, end));
    start = end;
  }
  return repeats;
}

/** Row numbers are given only if `numbered`: once rows have been left out, they would mislead. */
export function repeatRefusal(index: Index, repeats: Int32Array[], numbered: boolean): Refusal {
  const { unitName, timeName, units, periods } = index;
  const [rows] = repeats;
  const pair = `${unitName} ${units.nameOf(units.codes[rows[0]])}, ${timeName} ${periods.nameOf(periods.codes[rows[0]])}`;
  const where = numbered
    ? ` (data rows ${listed(
        Array.from(rows, (row) => String(row + 1)),
        5,
      )})`
    : '';
  const others = repeats.length > 1 ? ` ${counted(repeats.length, 'pair')} are repeated in all.` : '';
  const message = `The pair ${pair} is repeated${where}, but a panel has one row for each unit and time.${others} Keep the first or last row, average them ("panel.repeated"), or go without a time column.`;
  const remedies = [
    { label: 'Keep the first', set: { 'panel.repeated': 'first' } },
    { label: 'Keep the last', set: { 'panel.repeated': 'last' } },
    { label: 'Average them', set: { 'panel.repeated': 'average' } },
    { label: 'Go without a time column', set: { 'panel.time': null } },
  ];
  return new Refusal('repeated-pair', message, { field: 'panel.time', remedies });
}

function averaged(column: Column, repeats: Int32Array[]): Column {
  if (column.kind !== 'number' || column.valueLabels) return column;
  const values = Float64Array.from(column.values);
  for (const rows of repeats) {
    const present = Float64Array.from(rows, (row) => column.values[row]).filter(Number.isFinite);
    values[rows[0]] = mean(present);
  }
  return { ...column, values };
}

export function mergeRepeats(table: Table, repeats: Int32Array[], rule: 'first' | 'last' | 'average'): Table {
  const surplus = new Uint8Array(table.rowCount);
  for (const rows of repeats)
    for (const row of rule === 'last' ? rows.subarray(0, -1) : rows.subarray(1)) surplus[row] = 1;
  const columns =
    rule === 'average'
      ? new Map([...table.columns].map(([name, column]) => [name, averaged(column, repeats)]))
      : table.columns;
  return takeRows(
    { ...table, columns },
    rowsWhere(table.rowCount, (row) => !surplus[row]),
  );
}
