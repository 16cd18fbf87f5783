// Finds the table among the titles and notes of a text file or a sheet.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { parseNumber } from './cells/numbers.ts';
import { typeColumn } from './cells/typing.ts';
import { countNumbers, noData, sliceRaw, textAt, wordAt, wordCounts } from './raw.ts';
import type { DecimalMark, Detected, FileContent, FileRequest, RawColumn, Reading } from './raw.ts';

export interface HeadRow {
  /** The line or row in the file, from 1. */
  number: number;
  cells: string[];
}

/** The rows that the search for the header looks at. */
export const HEAD_ROWS = 1000;

const filledIn = ({ cells }: HeadRow): number => cells.filter(Boolean).length;

/** The position of the header among the first `rows` that are not empty. */
export function findHeader(rows: readonly HeadRow[], { spec, name, path }: FileRequest): number {
  if (rows.length === 0) throw new Refusal('no-data', `"${name}" is empty: it has no data. Choose another file.`);
  if (spec.headerRow === undefined) {
    const fullest = Math.max(...rows.map(filledIn));
    return rows.findIndex((row) => 2 * filledIn(row) > fullest);
  }
  const position = rows.findIndex(({ number }) => number === spec.headerRow);
  if (position >= 0) return position;
  const message = `Row ${spec.headerRow} of "${name}" has no column names. Choose a filled row among the first ${HEAD_ROWS} ("headerRow").`;
  const remedies = [{ label: 'Detect the row', set: { [`${path}.headerRow`]: null } }];
  throw new Refusal('header-row', message, { field: `${path}.headerRow`, remedies });
}

/** The rows under the header. */
export interface Body {
  names: string[];
  columns: RawColumn[];
  rowCount: number;
  placeOf: Reading['placeOf'];
}

function isNote({ names, columns }: Body, row: number): boolean {
  const filled = columns.filter((column) => textAt(column, row) !== '');
  const isNumber = (column: RawColumn): boolean =>
    !Number.isNaN(column.numbers[row]) ||
    (['.', ','] as const).some((mark) => !Number.isNaN(parseNumber(wordAt(column, row), mark)));
  return filled.length <= 2 && filled.length < names.filter(Boolean).length && !filled.some(isNumber);
}

export function withoutNotes(body: Body, warnings: string[]): Body {
  let rowCount = body.rowCount;
  while (rowCount > 0 && isNote(body, rowCount - 1)) rowCount--;
  if (rowCount === body.rowCount) return body;
  const note = body.columns.map((column) => textAt(column, rowCount)).filter(Boolean);
  const rows = counted(body.rowCount - rowCount, 'row');
  warnings.push(`Left out as notes: ${rows} at the end, beginning "${note.join(' ').slice(0, 100)}".`);
  return { ...body, rowCount, columns: body.columns.map((column) => sliceRaw(column, 0, rowCount)) };
}

function isEmpty(column: RawColumn): boolean {
  return countNumbers(column) === 0 && wordCounts(column).every((count, code) => count === 0 || !column.words[code]);
}

export function typeBody(
  body: Body,
  request: FileRequest,
  detected: Detected & { decimal: DecimalMark },
): Pick<FileContent, 'rowCount' | 'columns' | 'detected'> {
  const { rowCount, names, placeOf } = body;
  if (rowCount === 0) throw noData(request.name);
  const onDateOrder: Reading['onDateOrder'] = (order) => (detected.dateOrder ??= order);
  const reading = { ...request.spec, decimal: detected.decimal, path: request.path, placeOf, onDateOrder };
  const columns = body.columns.flatMap((raw, position): FileContent['columns'] => {
    if (!names[position] && isEmpty(raw)) return [];
    const name = names[position]?.replace(/\s*[\r\n]\s*/g, ' ') || `column${position + 1}`;
    return [[name, typeColumn(name, raw, reading)]];
  });
  return { rowCount, columns, detected };
}
