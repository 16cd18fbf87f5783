// A first guess at the unit and time columns, for the user to confirm.
import { cross, type Grouping } from './grouping.ts';
import { levelsOf } from './levels.ts';
import { asIdentifier, isMissing, rowsWhere, type Column, type Table } from './table.ts';

const TIME_NAME = /year|^yr|time|period|date|wave|quarter|qtr|month|week|season|round|^t$|jahr|ann[eé]e|^a[nñ]o$/i;
const UNIT_NAME =
  /(^|[^a-z])id$|^id|id$|code|^iso|firm|compan|countr|state|county|region|unit|entity|person|bank|gvkey|ticker|^geo|^nr$|^i$/i;
const MOST_CANDIDATES = 5;
const ROWS_INSPECTED = 2000;

function inspected(column: Column): Float64Array {
  return column.kind === 'text'
    ? new Float64Array()
    : column.values.subarray(0, ROWS_INSPECTED).filter(Number.isFinite);
}

function timeScore(name: string, column: Column): number {
  const values = inspected(column);
  const years = values.length > 0 && values.every((value) => Number.isInteger(value) && value >= 1500 && value <= 2200);
  return (column.kind === 'time' ? 4 : 0) + (TIME_NAME.test(name) ? 3 : 0) + (years ? 2 : 0);
}

function unitScore(name: string, column: Column): number {
  if (column.kind === 'time' || (!column.spelling && !inspected(column).every(Number.isInteger))) return 0;
  return 1 + (UNIT_NAME.test(name) ? 2 : 0) + (column.kind === 'text' || column.spelling ? 1 : 0);
}

/** Best first; among equals, the leftmost. */
function candidates(table: Table, score: (name: string, column: Column) => number): [string, Column][] {
  return [...table.columns]
    .filter(([, column]) => !column.flaw || column.spelling)
    .map(([name, column], position) => ({ name, column, points: score(name, column), early: Number(position < 2) }))
    .filter(({ points }) => points > 0)
    .sort((a, b) => b.points + b.early - (a.points + a.early))
    .slice(0, MOST_CANDIDATES)
    .map(({ name, column }) => [name, column]);
}

/** The share of rows that the columns tell apart; 0 if they make no panel. */
function distinctShare(table: Table, columns: Column[]): number {
  const identifiers = columns.map(asIdentifier);
  const rows = rowsWhere(table.rowCount, (row) => !identifiers.some((column) => isMissing(column, row)));
  const groupings = columns.map((column): Grouping => levelsOf(column, rows));
  if (groupings.some(({ count }) => count < 2 || count === rows.length)) return 0;
  return groupings.reduce(cross).count / rows.length;
}

export function guessIndex(table: Table): { unit: string; time?: string } {
  const times = candidates(table, timeScore);
  const units = candidates(table, unitScore).filter(([name]) => name !== times[0]?.[0]);
  let best = { share: 0, index: undefined as { unit: string; time: string } | undefined };
  for (const [time, timeColumn] of times) {
    for (const [unit, unitColumn] of units) {
      const share = unit === time ? 0 : distinctShare(table, [unitColumn, timeColumn]);
      if (share === 1) return { unit, time };
      if (share > best.share) best = { share, index: { unit, time } };
    }
  }
  if (best.index && best.share > 0.5) return best.index;
  const [unit] = units.find(([, column]) => distinctShare(table, [column]) > 0) ?? units[0] ?? [...table.columns][0];
  return { unit };
}
