// Makes a variable from the cells of several columns.
import { isCode } from '../read/cells/numbers.ts';
import { typeColumn } from '../read/cells/typing.ts';
import { rawOf, UNCOMPUTED, type Reading } from '../read/raw.ts';
import { cellText, isMissing, type Column } from '../table.ts';

/** For each new row, the position of a column and a row in it; -1 for an empty cell. */
export interface Picks {
  columns: Int32Array;
  rows: Int32Array;
}

/** 007 and 1.10, which their value would not give back. */
const isSpelledAsCode = (column: Column, row: number): boolean =>
  isCode(cellText(column, row)) || (!column.flaw && /^\d+\.\d+$/.test(cellText(column, row)));

function rawCell(column: Column | undefined, row: number): number | string {
  if (!column) return NaN;
  if (column.kind === 'number' && !isMissing(column, row) && (!column.spelling || !isSpelledAsCode(column, row)))
    return column.values[row];
  return column.flaw?.code === 'uncomputed-formula' ? UNCOMPUTED : cellText(column, row);
}

/** The type is settled anew, so stray text in one series does not spoil the others. */
export function pickColumn(name: string, sources: (Column | undefined)[], picks: Picks, reading: Reading): Column {
  const raw = rawOf(picks.rows.length, (i) => rawCell(sources[picks.columns[i]], picks.rows[i]));
  const column = typeColumn(name, raw, reading);
  const labelled = sources.find((source) => source?.kind === 'number' && source.valueLabels);
  return column.kind === 'number' && labelled?.kind === 'number'
    ? { ...column, valueLabels: labelled.valueLabels }
    : column;
}
