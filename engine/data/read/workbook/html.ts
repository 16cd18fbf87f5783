// The tables of a web page, which many databases hand out under the name .xls.
import { Parser } from 'htmlparser2';
import { enforceLimit } from '../../../base/limits.ts';
import { Sheet, type SheetEntry } from './sheet.ts';

/** HTML's own bounds on a span. */
const [MOST_COLUMNS_SPANNED, MOST_ROWS_SPANNED] = [1000, 65_534];

interface OpenTable {
  sheet: Sheet;
  row: number;
  column: number;
  /** For each column, the last row that a cell from above reaches. */
  reached: number[];
  cell?: { text: string; column: number; stored?: string };
}

const span = (value: string | undefined, most: number): number =>
  Math.min(most, Math.max(1, parseInt(value ?? '') || 1));

function openCell(table: OpenTable, attributes: Record<string, string>): void {
  while (table.reached[table.column] >= table.row) table.column++;
  const { column, row } = table;
  const lastRow = row + span(attributes.rowspan, MOST_ROWS_SPANNED) - 1;
  table.column += span(attributes.colspan, MOST_COLUMNS_SPANNED);
  enforceLimit('columns', table.column, 'The table', 'Keep only the columns that you need.');
  if (lastRow > row) {
    for (let j = column; j < table.column; j++) table.reached[j] = lastRow;
    table.sheet.merges.push({ column, firstRow: row, lastRow });
  }
  // Excel writes the exact value beside a rounded display, and LibreOffice does likewise.
  table.cell = { text: '', column, stored: attributes['x:num'] || attributes.sdval };
}

function closeCell(table: OpenTable): void {
  if (!table.cell) return;
  const { text, column, stored } = table.cell;
  const shown = text.replace(/\s+/g, ' ').replaceAll('\0', '').trim();
  const isFigure = /^[^\p{L}\d]*\d[\d.,' ]*[^\p{L}\d]*$/u.test(shown) && !/^(0\d|\d+\.\d\d?\.)/.test(shown);
  table.sheet.set(table.row, column, isFigure && stored && Number.isFinite(Number(stored)) ? Number(stored) : shown);
  table.cell = undefined;
}

export function htmlSheets(html: string): SheetEntry[] {
  if (html.match(/<table[\s>]/gi)?.length !== html.match(/<\/table\s*>/gi)?.length)
    throw new Error('a table is not closed');
  const sheets: Sheet[] = [];
  const open: OpenTable[] = [];
  let isHidden = false;
  new Parser({
    onopentag(tag, attributes) {
      const table = open.at(-1);
      isHidden = tag === 'script' || tag === 'style';
      if (tag === 'table') {
        const sheet = new Sheet(`Table ${sheets.length + 1}`);
        sheets.push(sheet);
        open.push({ sheet, row: -1, column: 0, reached: [] });
      } else if (table && tag === 'tr') {
        closeCell(table);
        Object.assign(table, { row: table.row + 1, column: 0 });
      } else if (table && (tag === 'td' || tag === 'th')) {
        closeCell(table);
        openCell(table, attributes);
      } else if (table?.cell && (tag === 'br' || tag === 'sup')) {
        // A footnote's number must not become a further digit.
        table.cell.text += tag === 'br' ? ' ' : '^';
      }
    },
    ontext(text) {
      const cell = open.at(-1)?.cell;
      if (cell && !isHidden) cell.text += text;
    },
    onclosetag(tag) {
      const table = open.at(-1);
      isHidden = false;
      if (table && ['td', 'th', 'table'].includes(tag)) closeCell(table);
      if (tag === 'table') open.pop();
    },
  }).end(html);
  return sheets.map((sheet) => ({ name: sheet.name, hidden: false, read: () => sheet }));
}
