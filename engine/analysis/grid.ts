// A few facts about each column, for the grid and the forms.
import { Refusal, type Problem } from '../base/refusal.ts';
import type { Dataset } from '../data/dataset.ts';
import { outcomeKind, type OutcomeKind } from '../data/outcome-kind.ts';
import { isComplete, isMissing, type Column, type Table } from '../data/table.ts';

export interface ColumnInfo {
  name: string;
  kind: Column['kind'];
  label?: string;
  derived: boolean;
  missing: number;
  /** The level that it leaves out as a factor, if one was chosen. */
  base?: string;
  /** What it looks like as an outcome, if not continuous. */
  outcome?: OutcomeKind;
  /** Why it cannot be computed with. */
  problem?: Problem;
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

export function lookUp(table: Table, dataset: Dataset | undefined, name: string): Column | Refusal | undefined {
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
      base: column.base,
      derived,
      outcome: outcomeKind(column, table.rowCount),
      missing: countMissing(column, table.rowCount),
      problem: column.flaw,
    };
  });
}
