// Tells the kinds of workbook apart, and lists their sheets.
import { isUtf8 } from 'node:buffer';
import { unzipSync } from 'fflate';
import { enforceLimit } from '../../../base/limits.ts';
import type { Note } from '../../note.ts';
import { inMemory } from '../bytes.ts';
import { unsupported, type Detected, type FileRequest } from '../raw.ts';
import { decoderFor, evidentEncoding } from '../text/encoding.ts';
import type { SheetEntry } from './sheet.ts';
import { xlsxSheets } from './xlsx.ts';
import { attribute, elements } from './xml.ts';

export interface Workbook {
  format: Detected['format'];
  sheets: SheetEntry[];
  note?: Note;
}

function zipEntries(content: Buffer): Map<string, number> {
  const sizes = new Map<string, number>();
  unzipSync(content, { filter: (entry) => !sizes.set(entry.name, entry.originalSize) });
  return sizes;
}

export function isWorkbookZip(content: Buffer): boolean {
  const entries = zipEntries(content);
  return ['xl/workbook.xml', 'xl/workbook.bin', '_rels/.rels', 'content.xml'].some((name) => entries.has(name));
}

async function throughLibrary(format: Workbook['format'], content: Buffer, name: string): Promise<Workbook> {
  const { librarySheets } = await import('./other-formats.ts');
  return { format, sheets: librarySheets(content, name) };
}

async function openZip(content: Buffer, name: string): Promise<Workbook> {
  const entries = zipEntries(content);
  const size = [...entries.values()].reduce((a, b) => a + b, 0);
  enforceLimit('workbookBytes', size, `"${name}"`, 'Save the sheet as CSV.');
  if (entries.has('content.xml')) return throughLibrary('ods', content, name);
  const part = (path: string): string =>
    new TextDecoder().decode(unzipSync(content, { filter: (entry) => entry.name === path })[path]);
  const relation = elements(part('_rels/.rels'), 'Relationship').find(({ attributes }) =>
    attribute(attributes, 'Type')?.endsWith('/officeDocument'),
  );
  const main = attribute(relation?.attributes ?? '', 'Target')?.replace(/^\.?\//, '') ?? 'xl/workbook.xml';
  if (main.endsWith('.bin')) return throughLibrary('xls', content, name);
  if (/^(word|ppt)\//.test(main))
    throw unsupported(name, 'a Word or PowerPoint file', 'Copy its table and paste it here.');
  return { format: 'xlsx', sheets: xlsxSheets(part, main) };
}

function declaredCharset(content: Buffer): string | undefined {
  try {
    const label = /charset=["']?([\w-]+)/i.exec(content.toString('latin1', 0, 4000))?.[1];
    const encoding = label && new TextDecoder(label).encoding;
    return encoding?.startsWith('utf') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

async function openPage(content: Buffer, request: FileRequest): Promise<Workbook> {
  const { name, path } = request;
  enforceLimit('workbookBytes', content.length, `"${name}"`, 'Save the table as CSV.');
  const known = evidentEncoding(inMemory(content), request) ?? (isUtf8(content) ? 'utf-8' : declaredCharset(content));
  const { encoding, note } = known
    ? { encoding: known, note: undefined }
    : (await import('../text/guess-encoding.ts')).guessEncoding(inMemory(content), path);
  const text = decoderFor(encoding)(content);
  const isExcelXml = /<(\w+:)?Workbook[\s>]/.test(text.slice(0, 2000));
  if (isExcelXml) return throughLibrary('xls', content, name);
  const sheets = /<\/table/i.test(text) ? (await import('./html.ts')).htmlSheets(text) : [];
  if (sheets.length === 0)
    throw unsupported(name, 'a web page or XML file without a whole table', 'Save the data as CSV or xlsx.');
  return { format: 'html', sheets, note };
}

export function openWorkbook(content: Buffer, request: FileRequest): Promise<Workbook> {
  if (content[0] === 0x50) return openZip(content, request.name);
  return content[0] === 0xd0 ? throughLibrary('xls', content, request.name) : openPage(content, request);
}
