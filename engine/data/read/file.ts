// Reads one data file. Its content decides the format, and a reader loads only when it is needed.
import { basename } from 'node:path';
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import type { FileSpec } from '../source-schema.ts';
import type { Column, Table } from '../table.ts';
import { readRange, withBytes, type Bytes } from './bytes.ts';
import { damaged, noData, unsupported, type FileContent, type FileRequest } from './raw.ts';
import { readText } from './text/read.ts';

export type DataFile = Omit<FileContent, 'rowCount' | 'columns'> & { table: Table };

type Reader = (bytes: Bytes, request: FileRequest) => FileContent | Promise<FileContent>;

/* eslint-disable no-control-regex -- the signatures of binary formats */
const READERS: [RegExp, () => Promise<Reader>][] = [
  [/^(PK\x03\x04|\xd0\xcf\x11\xe0)/, async () => (await import('./workbook/read.ts')).readWorkbook],
  [/^(<stata_dta>|[\x66-\x73][\x01\x02]\x01)/, async () => (await import('./binary/stata.ts')).readStata],
  [/^\$FL[23]/, async () => (await import('./binary/spss.ts')).readSpss],
  [/^PAR1/, async () => (await import('./binary/parquet.ts')).readParquet],
];

const OTHER_FORMATS: [RegExp, string, string?][] = [
  [/^(RD[XAB][23]\n|[XAB]\n\0\0\0)/, 'an R data file'],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7})/, 'a SAS file'],
  [/^(ARROW1|FEA1)/, 'an Arrow file'],
  [/^%PDF-/, 'a PDF document'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML file'],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd)/, 'a compressed archive', 'Unpack it first.'],
];
/* eslint-enable no-control-regex */

async function readContent(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const start = readRange(bytes, 0, 64).toString('latin1');
  const [, kind, remedy = 'Save it as CSV, xlsx, Stata or Parquet.'] =
    OTHER_FORMATS.find(([signature]) => signature.test(start)) ?? [];
  if (kind) throw unsupported(request.name, kind, remedy);
  const reader = await READERS.find(([signature]) => signature.test(start))?.[1]();
  if (!reader) return readText(bytes, request);
  try {
    return await reader(bytes, request);
  } catch (error) {
    // Whatever else goes wrong in a binary format comes from offsets and sizes that lead nowhere.
    throw error instanceof Refusal || /allocation failed/i.test(String(error)) ? error : damaged(request.name);
  }
}

function withDistinctNames({ rowCount, columns: named, warnings }: FileContent): Table {
  const uses = new Map<string, number>();
  for (const [name] of named) uses.set(name, (uses.get(name) ?? 0) + 1);
  const columns = new Map<string, Column>();
  const repeatedNames = new Map<string, string[]>();
  for (const [name, column] of named) {
    let distinct = name;
    if (uses.get(name) !== 1) {
      const given = repeatedNames.get(name) ?? [];
      for (let n = given.length + 1; uses.has(distinct) || columns.has(distinct); n++) distinct = `${name}_${n}`;
      repeatedNames.set(name, given);
      given.push(distinct);
    }
    columns.set(distinct, column);
  }
  for (const [name, given] of repeatedNames) {
    warnings.push(`The column name "${name}" occurs more than once. Those columns are now ${listed(given)}.`);
  }
  return { rowCount, columns, repeatedNames };
}

/** `path` is where the file's options stand in the analysis. */
export async function readDataFile(spec: FileSpec, location: string, path: string): Promise<DataFile> {
  const name = basename(spec.file);
  reportProgress(`Reading ${name}`);
  const content = await withBytes(location, name, (bytes) => readContent(bytes, { spec, name, path }));
  if (content.rowCount === 0 || content.columns.length === 0) throw noData(name);
  const { detected, warnings, publisher } = content;
  return { table: withDistinctNames(content), detected, warnings, publisher };
}
