// What the data grid shows: a few facts about each column, and pages of cells.
import { Refusal, type Problem } from '../base/refusal.ts';
import type { Dataset } from '../data/dataset.ts';
import { outcomeKind, type OutcomeKind } from '../data/outcome-kind.ts';
import { cellText, isComplete, isMissing, type Column, type Table } from '../data/table.ts';
import type { PageRequest } from './request-schemas.ts';

export interface ColumnInfo {
  name: string;
  kind: Column['kind'];
  label?: string;
  derived: boolean;
  missing: number;
  /** What it looks like as an outcome, if not continuous. */
  outcome?: OutcomeKind;
  /** Why it cannot be computed with. */
  problem?: Problem;
}

export interface Page {
  /** Rows in all. */
  total: number;
  rows: { number: number; filteredOut: boolean; cells: string[] }[];
}

const missingCounts = new WeakMap<Column, number>();

function countMissing(column: Column, rowCount: number): number {
  let count = missingCounts.get(column);
  if (count === undefined) {
    count = 0;
    const shown = column.spelling ?? column;
    if (!isComplete(shown)) for (let row = 0; row < rowCount; row++) if (isMissing(shown, row)) count++;
    missingCounts.set(column, count);
  }
  return count;
}

function lookUp(table: Table, dataset: Dataset | undefined, name: string): Column | Refusal | undefined {
  try {
    return dataset ? dataset.column(name) : table.columns.get(name);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Without a `dataset`, as when the index is refused, the table is shown as it was read. */
export function describeColumns(table: Table, dataset?: Dataset): ColumnInfo[] {
  return (dataset?.columnNames ?? [...table.columns.keys()]).map((name) => {
    const column = lookUp(table, dataset, name);
    const derived = column !== table.columns.get(name);
    if (!column || column instanceof Refusal) {
      return {
        name,
        kind: 'number',
        derived,
        missing: table.rowCount,
        problem: column && { code: column.code, message: column.message },
      };
    }
    return {
      name,
      kind: column.kind,
      label: column.label,
      derived,
      outcome: outcomeKind(column, table.rowCount),
      missing: countMissing(column, table.rowCount),
      problem: column.flaw,
    };
  });
}

function gridText(column: Column, row: number): string {
  const plain = column.kind === 'number' && !column.spelling && !column.valueLabels;
  if (!plain || isMissing(column, row) || Number.isInteger(column.values[row])) return cellText(column, row);
  return String(Number(column.values[row].toPrecision(8)));
}

export function pageOf(
  table: Table,
  request: PageRequest,
  view: { dataset?: Dataset; only?: Int32Array; kept?: Uint8Array },
): Page {
  const { dataset, only, kept } = view;
  const total = only?.length ?? table.rowCount;
  const columns = request.columns.map((name) => lookUp(table, dataset, name));
  const rows = Array.from({ length: Math.max(0, Math.min(request.rowCount, total - request.firstRow)) }, (_, i) => {
    const row = only ? only[request.firstRow + i] : request.firstRow + i;
    const cells = columns.map((column) => (column && !(column instanceof Refusal) ? gridText(column, row) : ''));
    return { number: row + 1, filteredOut: kept?.[row] === 0, cells };
  });
  return { total, rows };
}
