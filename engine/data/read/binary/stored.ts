// Columns of formats that store their own types.
import { isUtf8 } from 'node:buffer';
import type { Column } from '../../table.ts';
import { typeColumn } from '../cells/typing.ts';
import type { Detected, FileContent, FileRequest, RawColumn } from '../raw.ts';
import { decoderFor } from '../text/encoding.ts';

export interface StoredColumn {
  name: string;
  /** Numbers, or literal words. Dates are ISO words. */
  raw: RawColumn;
  isText: boolean;
  label?: string;
  valueLabels?: Map<number, string>;
}

/** UTF-8 where the bytes are valid, else Windows-1252, unless an encoding is given. */
export function textDecoder(encoding?: string): (bytes: Buffer) => string {
  const decode = decoderFor(encoding ?? 'windows-1252');
  return (bytes) => (encoding === undefined && isUtf8(bytes) ? bytes.toString('utf8') : decode(bytes));
}

export function storedContent(
  format: Detected['format'],
  stored: StoredColumn[],
  { spec, path }: FileRequest,
): FileContent {
  const reading = { ...spec, decimal: spec.decimal ?? '.', path, placeOf: (row: number) => `row ${row + 1}` };
  const columns = stored.map(({ name, raw, isText, label, valueLabels }, position): [string, Column] => {
    const column = typeColumn(name, raw, reading, { literal: isText });
    const labelled = column.kind === 'number' && valueLabels?.size ? { ...column, valueLabels } : column;
    return [name || `column${position + 1}`, label ? { ...labelled, label } : labelled];
  });
  return { rowCount: stored[0]?.raw.numbers.length ?? 0, columns, detected: { format }, warnings: [] };
}
