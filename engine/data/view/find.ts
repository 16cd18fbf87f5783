// Finding text or a number among the cells.
import { formatPeriod } from '../calendar.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import type { Column } from '../table.ts';

export interface Match {
  /** Among the rows as they are shown. */
  position: number;
  column: number;
}

export interface Found {
  count: number;
  /** With its number among all matches, from 1. */
  next?: Match & { number: number };
}

/** Text matches in part and in any case. A whole number matches exactly, and 9.12 also what rounds to it or starts with it. */
function testFor(column: Column, query: string): ((row: number) => boolean) | undefined {
  const wanted = query.toLowerCase();
  const contains = (text: string): boolean => text.toLowerCase().includes(wanted);
  const shown = column.spelling ?? column;
  if (shown.kind === 'text') {
    const matches = shown.levels.map(contains);
    return matches.includes(true) ? (row) => shown.codes[row] >= 0 && matches[shown.codes[row]] : undefined;
  }
  const { values } = shown;
  if (shown.kind === 'time') {
    const periods = [...new Set(values)].filter(Number.isFinite);
    const matches = new Set(periods.filter((value) => contains(formatPeriod(value, shown.calendar))));
    return (row) => matches.has(values[row]);
  }
  const codes = new Set([...(shown.valueLabels ?? [])].flatMap(([code, label]) => (contains(label) ? [code] : [])));
  const number = parseNumber(query, '.');
  if (codes.size > 0) return (row) => codes.has(values[row]) || values[row] === number;
  if (Number.isNaN(number)) return undefined;
  const decimals = /\.(\d+)$/.exec(query)?.[1].length;
  if (decimals === undefined) return (row) => values[row] === number;
  const [unit, size, sign] = [10 ** -decimals, Math.abs(number), /^[-−]/.test(query) ? -1 : 1];
  const [low, high] = [Math.max(0, size - unit / 2), size + unit * (1 - 1e-9)];
  return (row) => sign * values[row] >= low && sign * values[row] < high;
}

/** Reads along each row and then down, from `after` on and round again. */
export function findCell(
  columns: (Column | undefined)[],
  rows: { count: number; order?: Int32Array },
  query: string,
  after: Match,
  backwards = false,
): Found {
  const { count: rowCount, order } = rows;
  const start = after.position * columns.length + after.column;
  let [count, earlier] = [0, 0];
  let [first, last, before, beyond] = [Infinity, -1, -1, Infinity];
  columns.forEach((column, j) => {
    const matches = column && testFor(column, query);
    for (let position = 0; matches && position < rowCount; position++) {
      if (!matches(order ? order[position] : position)) continue;
      const place = position * columns.length + j;
      count++;
      [first, last] = [Math.min(first, place), Math.max(last, place)];
      if (place < start) before = Math.max(before, place);
      if (place > start) beyond = Math.min(beyond, place);
      if (backwards ? place < start : place <= start) earlier++;
    }
  });
  if (count === 0) return { count };
  const forwards = beyond < Infinity ? [beyond, earlier + 1] : [first, 1];
  const [place, number] = !backwards ? forwards : before >= 0 ? [before, earlier] : [last, count];
  return { count, next: { position: Math.floor(place / columns.length), column: place % columns.length, number } };
}
