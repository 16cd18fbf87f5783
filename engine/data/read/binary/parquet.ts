// Parquet files with flat columns. Damaged pages can send the decoder into an endless loop, so it runs in a thread
// that can be stopped.
import { parquetMetadataAsync, parquetSchema } from 'hyparquet';
import { reportProgress } from '../../../base/progress.ts';
import { listed } from '../../../base/wording.ts';
import { startThread } from '../../../runtime/threads.ts';
import { enforceTableLimits, type Bytes } from '../bytes.ts';
import { unsupported, type FileContent, type FileRequest, type RawColumn } from '../raw.ts';
import { COMPRESSORS, decodeParquetColumn, fileOf } from './parquet-column.ts';
import { storedContent, type StoredColumn } from './stored.ts';

const CODECS = ['UNCOMPRESSED', 'SNAPPY', ...Object.keys(COMPRESSORS)];

/** Some fifty times what a sound column takes. */
function withinPatience(column: Promise<RawColumn>, rowCount: number): Promise<RawColumn> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new RangeError('a column does not end')), 8000 + rowCount / 50);
    column.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function readParquet(bytes: Bytes, request: FileRequest): Promise<FileContent> {
  const metadata = await parquetMetadataAsync(fileOf(bytes));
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
  const thread = startThread();
  try {
    for (const { name, type, converted_type: meaning } of flat.map(({ element }) => element)) {
      reportProgress(`Reading ${request.name}`, columns.length / flat.length);
      const job = { bytes, name, rowCount };
      const raw = await withinPatience(thread?.run('decodeParquetColumn', job) ?? decodeParquetColumn(job), rowCount);
      columns.push({ name, raw, isText: type === 'BYTE_ARRAY' && meaning !== 'DECIMAL' });
    }
  } finally {
    await thread?.stop();
  }
  const nested = fields.filter((field) => !flat.includes(field)).map(({ element }) => element.name);
  const warnings = nested.length > 0 ? [`Left out, as they hold lists or records: ${listed(nested)}.`] : [];
  return { ...storedContent('parquet', columns, request), warnings };
}
