// Reads one sheet of a workbook.
import { unzipSync } from 'fflate';
import { enforceLimit } from '../../../base/limits.ts';
import { Refusal } from '../../../base/refusal.ts';
import { listed } from '../../../base/wording.ts';
import { readRange, type Bytes } from '../bytes.ts';
import { MarkVotes } from '../cells/decimal-mark.ts';
import { unpackEurostatSheet } from '../eurostat.ts';
import { findHeader, HEAD_ROWS, typeBody, withoutNotes, type Body } from '../frame.ts';
import { sliceRaw, textAt, unsupported, type Detected, type FileContent, type FileRequest } from '../raw.ts';
import type { Sheet, SheetEntry } from './sheet.ts';
import { xlsxSheets } from './xlsx.ts';

/** The names in a zip, once its unpacked size is known to be within the limit. */
function zipEntries(content: Buffer, name: string): string[] {
  const entries: string[] = [];
  let size = 0;
  unzipSync(content, {
    filter(entry) {
      entries.push(entry.name);
      size += entry.originalSize;
      return false;
    },
  });
  enforceLimit('workbookBytes', size, `"${name}"`, 'Save the sheet as CSV.');
  return entries;
}

async function openWorkbook(
  content: Buffer,
  name: string,
): Promise<{ format: Detected['format']; sheets: SheetEntry[] }> {
  const entries = content[0] === 0x50 ? zipEntries(content, name) : undefined;
  if (entries?.includes('xl/workbook.xml')) {
    const part = (path: string): string =>
      new TextDecoder().decode(unzipSync(content, { filter: (entry) => entry.name === path })[path]);
    return { format: 'xlsx', sheets: xlsxSheets(part) };
  }
  if (entries && !entries.includes('content.xml') && !entries.includes('xl/workbook.bin')) {
    throw unsupported(name, 'a zip archive', 'Unpack it, and open the data file inside.');
  }
  const { librarySheets } = await import('./other-formats.ts');
  return { format: entries?.includes('content.xml') ? 'ods' : 'xls', sheets: librarySheets(content, name) };
}

function chooseSheet(sheets: SheetEntry[], { spec, name, path }: FileRequest): Sheet {
  const wanted = spec.sheet;
  if (wanted !== undefined) {
    const entry = typeof wanted === 'number' ? sheets[wanted - 1] : sheets.find((sheet) => sheet.name === wanted);
    if (entry) return entry.read();
    const names = sheets.map((sheet) => sheet.name);
    const message = `"${name}" has no sheet ${JSON.stringify(wanted)}. Choose from ${listed(names, 40)}.`;
    const remedies = names.slice(0, 6).map((sheet) => ({ label: `Read ${sheet}`, set: { [`${path}.sheet`]: sheet } }));
    throw new Refusal('unknown-sheet', message, { field: `${path}.sheet`, remedies });
  }
  const visible = sheets.some(({ hidden }) => !hidden) ? sheets.filter(({ hidden }) => !hidden) : sheets;
  let fullest = visible[0].read();
  for (const entry of visible.slice(1)) {
    const sheet = entry.read();
    if (sheet.filled > fullest.filled) fullest = sheet;
  }
  const others = sheets.map((sheet) => sheet.name).filter((other) => other !== fullest.name);
  if (others.length > 0)
    fullest.warnings.push(
      `Read the sheet "${fullest.name}", which is the fullest. The workbook also has ${listed(others)}.`,
    );
  return fullest;
}

function bodyOf(sheet: Sheet, request: FileRequest): Body & { headerRow: number } {
  const { rows } = sheet;
  const columns = sheet.columns();
  const head = rows
    .slice(0, HEAD_ROWS)
    .map((row, i) => ({ number: row + 1, cells: columns.map((column) => textAt(column, i)) }));
  const header = findHeader(head, request);
  return {
    names: head[header].cells,
    columns: columns.map((column) => sliceRaw(column, header + 1, rows.length)),
    rowCount: rows.length - header - 1,
    placeOf: (row) => `row ${rows[header + 1 + row] + 1}`,
    headerRow: head[header].number,
  };
}

export async function readWorkbook(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const { format, sheets } = await openWorkbook(readRange(bytes), request.name);
  const sheet = chooseSheet(sheets, request);
  const { warnings } = sheet;
  const { headerRow, ...all } = bodyOf(sheet, request);
  const eurostat = unpackEurostatSheet(all);
  const body = withoutNotes(eurostat ?? all, warnings);
  const votes = new MarkVotes();
  for (const column of body.columns) votes.addWords(column);
  const decimal = request.spec.decimal ?? votes.decide(request);
  const detected = { format, sheet: sheet.name, sheets: sheets.map(({ name }) => name), decimal, headerRow };
  return { ...typeBody(body, request, detected), warnings, publisher: eurostat && 'eurostat' };
}
