// The widths of a table's columns on a page, for formats that do not work them out themselves.
import { columnWidths, decimalExtents, placed, type Extent, type PrintTable } from '../tables/table.ts';

/** The width of text, with its raised stars, in units of the font size. */
export type Measure = (text: string, stars?: string) => number;

export interface TableLayout {
  fontSize: number;
  /** In points, as are the rest. The padding on both sides is not included. */
  widths: number[];
  padding: number;
  extents: Extent[];
  total: number;
}

/** In units of the font size. */
const PADDING = 0.6;
const NARROWEST_WRAPPED = 11;
const NARROWEST_TABLE = 24;

/** Long text wraps first; if the table is still too wide, its type shrinks. */
export function layOut(table: PrintTable, measure: Measure, fullSize: number, room: number): TableLayout {
  const extents = decimalExtents(table, measure);
  const natural = columnWidths(table, ({ text, stars }) => measure(text, stars)).map(
    (width, j) => Math.max(width, extents[j].before + extents[j].after) + 0.1,
  );
  const totalOf = (widths: number[]): number => widths.reduce((total, width) => total + width + 2 * PADDING, 0);
  for (const [{ text, span = 1 }, first] of [...table.header, ...table.sections.flat()].flatMap(placed)) {
    const lacking =
      span > 1 ? Math.min(measure(text), 12 * span) + 2 * PADDING - totalOf(natural.slice(first, first + span)) : 0;
    for (let j = first; lacking > 0 && j < first + span; j++) natural[j] += lacking / span + 0.05;
  }
  let widths = natural;
  for (
    let cap = Math.min(60, Math.max(...natural));
    totalOf(widths) * fullSize > room && cap >= NARROWEST_WRAPPED;
    cap -= 0.5
  ) {
    widths = natural.map((width, j) => (table.columns[j] === 'text' ? Math.min(width, cap) : width));
  }
  const spare = Math.max(0, NARROWEST_TABLE - totalOf(widths)) / widths.length;
  const fontSize = Math.min(fullSize, room / totalOf(widths));
  return {
    fontSize,
    widths: widths.map((width) => (width + spare) * fontSize),
    padding: PADDING * fontSize,
    extents: extents.map(({ before, after }) => ({ before: before * fontSize, after: after * fontSize })),
    total: (totalOf(widths) + spare * widths.length) * fontSize,
  };
}

/** A4 in points. */
export const PAGE = { width: 595, height: 842, margin: 60 };

/** Whether a document's tables would need too small a type on an upright page. */
export function needsLandscape(tables: PrintTable[], measure: Measure, fullSize: number): boolean {
  return tables.some(
    (table) => layOut(table, measure, fullSize, PAGE.width - 2 * PAGE.margin).fontSize < 0.8 * fullSize,
  );
}
