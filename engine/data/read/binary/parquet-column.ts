// Decodes one flat column of a Parquet file.
import { decompress } from 'fzstd';
import { parquetRead, type AsyncBuffer, type Compressors } from 'hyparquet';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { readRange, type Bytes } from '../bytes.ts';
import { isoOfDays } from '../cells/dates.ts';
import { RawBuilder, type RawColumn } from '../raw.ts';
import { wholeNumberCell } from './stored.ts';

export const COMPRESSORS: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
  BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
  ZSTD: (input, length) => decompress(input, new Uint8Array(length)),
};

/** Bytes of a fixed length: padded text or, failing that, a code. */
function fixedText(bytes: Buffer): string {
  const text = bytes.toString('utf8').replace(/[\0 ]+$/, '');
  return /[\p{Cc}\ufffd]/u.test(text) ? `0x${bytes.toString('hex')}` : text;
}

function cellOf(value: unknown): number | string {
  if (value === null || value === undefined) return NaN;
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (typeof value === 'bigint') return wholeNumberCell(value);
  if (value instanceof Uint8Array) return fixedText(Buffer.from(value));
  if (value instanceof Date) return isoOfDays(value.getTime() / 86_400_000);
  return typeof value === 'boolean' ? Number(value) : JSON.stringify(value);
}

export function fileOf(bytes: Bytes): AsyncBuffer {
  return {
    byteLength: bytes.size,
    slice: (start, end = bytes.size) => new Uint8Array(readRange(bytes, start, end - start)).buffer,
  };
}

export async function decodeParquetColumn({
  bytes,
  name,
  rowCount,
}: {
  bytes: Bytes;
  name: string;
  rowCount: number;
}): Promise<RawColumn> {
  const builder = new RawBuilder(rowCount);
  let cells = 0;
  await parquetRead({
    file: fileOf(bytes),
    columns: [name],
    compressors: COMPRESSORS,
    onChunk({ columnData, rowStart }) {
      cells += columnData.length;
      for (let i = 0; i < columnData.length && cells <= rowCount; i++) builder.set(rowStart + i, cellOf(columnData[i]));
    },
  });
  if (cells !== rowCount) throw new RangeError('a column has not one cell for each row');
  return builder.finish(rowCount);
}
