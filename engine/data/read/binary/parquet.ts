// Parquet files with flat columns.
import { decompress } from 'fzstd';
import { parquetMetadata, parquetRead, parquetSchema, type Compressors } from 'hyparquet';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { reportProgress } from '../../../base/progress.ts';
import { listed } from '../../../base/wording.ts';
import { enforceTableLimits, readRange, type Bytes } from '../bytes.ts';
import { isoOfDays } from '../cells/dates.ts';
import { RawBuilder, unsupported, type FileContent, type FileRequest } from '../raw.ts';
import { storedContent, type StoredColumn } from './stored.ts';

const COMPRESSORS: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
  BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
  ZSTD: (input, length) => decompress(input, new Uint8Array(length)),
};
const CODECS = ['UNCOMPRESSED', 'SNAPPY', ...Object.keys(COMPRESSORS)];
/** Whole numbers from here on keep their digits, as codes do in text. */
const LONG = 10n ** 15n;

function cellOf(value: unknown): number | string {
  if (value === null || value === undefined) return NaN;
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (typeof value === 'bigint') return value >= LONG || value <= -LONG ? String(value) : Number(value);
  if (value instanceof Date) return isoOfDays(value.getTime() / 86_400_000);
  return typeof value === 'boolean' ? Number(value) : JSON.stringify(value);
}

export async function readParquet(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const file = readRange(bytes).buffer as ArrayBuffer;
  const metadata = parquetMetadata(file);
  const rowCount = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  const fields = parquetSchema(metadata).children;
  const flat = fields.filter(
    ({ children, element }) => children.length === 0 && element.repetition_type !== 'REPEATED',
  );
  enforceTableLimits(rowCount, flat.length, `"${request.name}"`);
  const codecs = metadata.row_groups.flatMap((group) =>
    group.columns.map((chunk) => chunk.meta_data?.codec ?? 'SNAPPY'),
  );
  const foreign = codecs.find((codec) => !CODECS.includes(codec));
  if (foreign)
    throw unsupported(request.name, `Parquet compressed with ${foreign}`, 'Save it with snappy, gzip or zstd.');

  const columns: StoredColumn[] = [];
  for (const { name, type, converted_type: meaning } of flat.map(({ element }) => element)) {
    reportProgress(`Reading ${request.name}`, columns.length / flat.length);
    const builder = new RawBuilder(rowCount);
    await parquetRead({
      file,
      metadata,
      columns: [name],
      compressors: COMPRESSORS,
      onChunk({ columnData, rowStart }) {
        for (let i = 0; i < columnData.length; i++) builder.set(rowStart + i, cellOf(columnData[i]));
      },
    });
    columns.push({ name, raw: builder.finish(rowCount), isText: type === 'BYTE_ARRAY' && meaning !== 'DECIMAL' });
  }
  const nested = fields.filter((field) => !flat.includes(field)).map(({ element }) => element.name);
  const warnings = nested.length > 0 ? [`Left out, as they hold lists or records: ${listed(nested)}.`] : [];
  return { ...storedContent('parquet', columns, request), warnings };
}
