// Reads one sheet of a workbook.
import { unlessRefused } from '../../../base/refusal.ts';
import { readRange, type Bytes } from '../bytes.ts';
import { MarkVotes } from '../cells/decimal-mark.ts';
import { choiceNotes, givenTable } from '../choice.ts';
import { unpackEurostatSheet } from '../eurostat.ts';
import { typeBody, withoutNotes, withoutRepeatedHeader, type Body } from '../frame.ts';
import { findHeader, HEAD_ROWS, type Header } from '../header.ts';
import { sliceRaw, textAt, type FileContent, type FileRequest, type RawColumn, type Sibling } from '../raw.ts';
import { PerVisit } from '../visit.ts';
import { openWorkbook, type Workbook } from './open.ts';
import type { Sheet, SheetEntry } from './sheet.ts';

/** Enough to find the names in a sheet that is only compared with another. */
const GLANCED_ROWS = 40;

const workbooks = new PerVisit<Promise<Workbook>>();

function headerOf({ rows }: Sheet, columns: RawColumn[], most: number, request: FileRequest): Header {
  const head = rows
    .slice(0, most)
    .map((row, i) => ({ number: row + 1, cells: columns.map((column) => textAt(column, i)) }));
  return findHeader(head, request);
}

function siblingOf(sheet: Sheet, request: FileRequest): Sibling[] {
  return (
    unlessRefused(() => [
      {
        part: { sheet: sheet.name },
        names: headerOf(sheet, sheet.columns(), GLANCED_ROWS, request).names.filter(Boolean),
      },
    ]) ?? []
  );
}

function fullestSheet(sheets: SheetEntry[], request: FileRequest): { sheet: Sheet; siblings: Sibling[] } {
  const visible = sheets.some(({ hidden }) => !hidden) ? sheets.filter(({ hidden }) => !hidden) : sheets;
  let fullest: Sheet | undefined;
  const siblings = visible.flatMap((entry) => {
    const sheet = entry.read();
    if (!fullest || sheet.filled > fullest.filled) fullest = sheet;
    return visible.length > 1 ? siblingOf(sheet, request) : [];
  });
  if (!fullest) throw new RangeError('there is no sheet');
  return { sheet: fullest, siblings };
}

export async function readWorkbook(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const { file, member, encoding } = request.spec;
  const open = (): Promise<Workbook> => openWorkbook(readRange(bytes), request);
  const { format, sheets, note } = await workbooks.get(request, [file, member, encoding], open);
  const sheetNames = sheets.map(({ name }) => name);
  const kind = format === 'html' ? 'table' : 'sheet';
  const given = givenTable(sheets, kind, request);
  const { sheet, siblings } = given ? { sheet: given.read(), siblings: [] } : fullestSheet(sheets, request);
  const [{ rows }, columns] = [sheet, sheet.columns()];
  const { names, headerRow, firstData, notes: headerNotes } = headerOf(sheet, columns, HEAD_ROWS, request);
  const notes = [
    ...(note ? [note] : []),
    ...(given ? [] : choiceNotes(sheet.name, sheetNames, kind)),
    ...sheet.notes,
    ...headerNotes,
  ];
  const all: Body = {
    names,
    columns: columns.map((column) => sliceRaw(column, firstData, rows.length)),
    rowCount: rows.length - firstData,
    rowWord: 'row',
    numberOf: (row) => rows[firstData + row] + 1,
  };
  const eurostat = unpackEurostatSheet(all);
  const body = withoutRepeatedHeader(withoutNotes(eurostat ?? all, request, notes), request, notes);
  const votes = new MarkVotes();
  for (const column of body.columns) votes.addWords(column);
  const decimal = request.spec.decimal ?? votes.decide(request);
  const detected = { format, sheet: sheet.name, sheets: sheetNames, decimal, headerRow };
  return { ...typeBody(body, request, detected, notes), siblings, publisher: eurostat && 'eurostat' };
}
