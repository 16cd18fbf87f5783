// Reads delimited text.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../../base/refusal.ts';
import { counted } from '../../../base/wording.ts';
import type { Bytes } from '../bytes.ts';
import { MarkVotes } from '../cells/decimal-mark.ts';
import { unpackEurostatText } from '../eurostat.ts';
import { typeBody, withoutNotes, type Body } from '../frame.ts';
import { sliceRaw, type DecimalMark, type FileContent, type FileRequest, type RawColumn } from '../raw.ts';
import { evidentEncoding, toUtf8 } from './encoding.ts';
import { openQuoteRefusal, readHead, type Head } from './head.ts';
import { scanAll } from './scan-all.ts';
import { scanRows, type Scan } from './scan.ts';

/** Rows whose numbers suggest the decimal mark to scan with. The whole file has the last word. */
const SUGGESTING_ROWS = 20;

function lineOf({ lineJumps }: Scan, row: number): number {
  let jump = lineJumps.length - 2;
  while (jump >= 0 && lineJumps[jump] > row) jump -= 2;
  return jump < 0 ? row : lineJumps[jump + 1] + row - lineJumps[jump];
}

async function scanBody(
  bytes: Bytes,
  head: Head,
  mark: DecimalMark,
  name: string,
): Promise<{ body: Body; scan: Scan }> {
  const { names, header } = head;
  const request = {
    bytes,
    from: Math.min(header.end, bytes.size),
    to: bytes.size,
    delimiter: head.delimiter.charCodeAt(0),
    mark: mark.charCodeAt(0),
    required: names.findLastIndex(Boolean) + 1,
  };
  const { job, scan } = await scanAll(request, names.length, name);
  if (scan.openQuoteLine !== undefined) throw openQuoteRefusal(name, header.nextLine + scan.openQuoteLine);
  const asWritten = (field: number): RawColumn => {
    const numbers = new Float64Array(job.numbers[0].length).fill(NaN);
    const { wordCodes, words } = scanRows({ ...job, numbers: names.map(() => numbers), spellOnly: field });
    return { numbers, wordCodes: wordCodes[field], words: words[field] };
  };
  const columns = job.numbers.map((numbers, field) => {
    const column = { numbers, wordCodes: scan.wordCodes[field], words: scan.words[field] };
    return sliceRaw({ ...column, asWritten: () => asWritten(field) }, 0, scan.rows);
  });
  const placeOf = (row: number): string => `line ${header.nextLine + lineOf(scan, row)}`;
  return { body: { names, columns, rowCount: scan.rows, placeOf }, scan };
}

function refuseUnevenRow({ firstUneven }: Scan, body: Body, name: string): void {
  if (!firstUneven || firstUneven.row >= body.rowCount) return;
  const { row, fields } = firstUneven;
  const remedy =
    fields > body.names.length ? 'Put quotes around text that holds the delimiter' : 'Add the missing fields';
  const message = `In "${name}", ${body.placeOf(row)} has ${counted(fields, 'field')}, but the header has ${body.names.length}. ${remedy}, or check "delimiter" and "headerRow".`;
  throw new Refusal('uneven-row', message);
}

function suggestedMark({ sample }: Head): DecimalMark {
  const votes = new MarkVotes();
  for (const { cells } of sample.slice(0, SUGGESTING_ROWS)) for (const cell of cells) votes.addWord(cell);
  return votes.leader;
}

function decideMark(
  { columns }: Body,
  scan: Scan,
  scanned: DecimalMark,
  head: Head,
  request: FileRequest,
): DecimalMark {
  const votes = new MarkVotes();
  votes.addDecisive(scanned, scan.decisive);
  votes.addWord(scan.ambiguous ?? '');
  for (const column of columns) votes.addWords(column);
  return votes.decide(request, head.delimiter);
}

/** Reads again if the rest of the file overturns the encoding or the decimal mark that its start suggested. */
async function readAs(
  original: Bytes,
  request: FileRequest,
  given: { encoding?: string; decimal?: DecimalMark },
): Promise<FileContent> {
  const { name, path } = request;
  const { encoding = 'utf-8' } = given;
  const bytes = toUtf8(original, encoding);
  const head = readHead(bytes, request);
  const mark = given.decimal ?? suggestedMark(head);
  const { body: all, scan } = await scanBody(bytes, head, mark, name);
  if (!scan.validUtf8 || !isUtf8(head.text.subarray(0, head.header.end))) {
    if (given.encoding === undefined) return readAs(original, request, { ...given, encoding: 'windows-1252' });
    const remedies = request.spec.encoding
      ? [{ label: 'Detect the encoding', set: { [`${path}.encoding`]: null } }]
      : [];
    const message = `"${name}" has bytes that are not UTF-8. Choose its encoding ("encoding"), or save it again as UTF-8.`;
    throw new Refusal('wrong-encoding', message, { field: `${path}.encoding`, remedies });
  }
  const warnings: string[] = [];
  const eurostat = unpackEurostatText(all);
  const body = eurostat ?? withoutNotes(all, warnings);
  refuseUnevenRow(scan, { ...all, rowCount: body.rowCount }, name);
  const decimal = given.decimal ?? decideMark(body, scan, mark, head, request);
  if (decimal !== mark) return readAs(original, request, { ...given, decimal });
  const detected = {
    format: 'text' as const,
    encoding,
    delimiter: head.delimiter,
    decimal,
    headerRow: head.header.number,
  };
  return { ...typeBody(body, request, detected), warnings, publisher: eurostat && 'eurostat' };
}

export function readText(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  return readAs(bytes, request, { encoding: evidentEncoding(bytes, request), decimal: request.spec.decimal });
}
