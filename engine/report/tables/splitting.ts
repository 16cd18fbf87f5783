// A table that is too wide for any page, as several. The window imports this file.
import { placed, type PrintTable, type Row } from './table.ts';

/** The cells of a row in the columns that are `kept`. A spanning one covers those of its own that are left. */
function narrowed(row: Row, kept: number[]): Row {
  const cells = placed(row).flatMap(([cell, first]) => {
    const span = kept.filter((j) => j >= first && j < first + (cell.span ?? 1)).length;
    return span > 0 ? [{ ...cell, span }] : [];
  });
  return { ...row, cells };
}

/** Leaves out the rows that say nothing about these columns, with those that continue them. */
function withoutEmptyRows(rows: Row[]): Row[] {
  const isEmpty = ({ cells, isHeading }: Row): boolean => !isHeading && cells.slice(1).every(({ text }) => text === '');
  return rows.filter((row, i) => !isEmpty(row.continues ? rows[i - 1] : row));
}

/** At most `count` tables of about equal width. Each repeats the first column, and the last has the notes. */
export function splitColumns(table: PrintTable, count: number): PrintTable[] {
  const { columns, together = 1 } = table;
  const groups = Math.ceil((columns.length - 1) / together);
  const parts = Math.min(count, groups);
  if (parts <= 1) return [table];
  const edge = (part: number): number => 1 + together * Math.ceil((part * groups) / parts);
  return Array.from({ length: parts }, (_, part) => {
    const kept = [...columns.keys()].filter((j) => j === 0 || (j >= edge(part) && j < edge(part + 1)));
    const sections = table.sections.map((rows) => withoutEmptyRows(rows.map((row) => narrowed(row, kept))));
    return {
      ...table,
      isContinued: part > 0,
      columns: kept.map((j) => columns[j]),
      header: table.header.map((row) => narrowed(row, kept)),
      sections: sections.filter((rows) => rows.length > 0),
      notes: part === parts - 1 ? table.notes : [],
    };
  });
}

export const partCaption = ({ isContinued }: PrintTable, caption = ''): string =>
  isContinued ? (caption ? `${caption} (continued)` : '(Continued)') : caption;
