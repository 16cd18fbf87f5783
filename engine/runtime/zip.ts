// Zip archives, read and written as streams.
import { open, stat } from 'node:fs/promises';
import {
  configure,
  Reader,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-native.js';

export type { FileEntry };

// Node's own zlib does the work, on its threads.
configure({ useWebWorkers: false });

/** By their names in the archive: bytes, text, or the path of a file. */
export type ZipContents = Record<string, Uint8Array | string | { path: string }>;

class FileReader extends Reader<string> {
  constructor(
    private readonly path: string,
    size: number,
  ) {
    super(path);
    this.size = size;
  }

  override async readUint8Array(position: number, length: number): Promise<Uint8Array> {
    const file = await open(this.path);
    const buffer = new Uint8Array(Math.max(0, Math.min(length, this.size - position)));
    await file.read({ buffer, position }).finally(() => file.close());
    return buffer;
  }
}

/** The files of an archive, by name. Reading one checks its size and its checksum. */
export async function zipEntries(archive: Uint8Array | { path: string }): Promise<Map<string, FileEntry>> {
  const reader =
    'path' in archive ? new FileReader(archive.path, (await stat(archive.path)).size) : new Uint8ArrayReader(archive);
  // Many writers of workbooks state an entry otherwise in its own header than in the directory. No name here becomes a path.
  const entries = await new ZipReader(reader, { checkSignature: true, strictness: 'tolerant' }).getEntries();
  return new Map(entries.flatMap((entry) => (entry.directory ? [] : [[entry.filename, entry]])));
}

export const unpackedSize = (entries: Map<string, FileEntry>): number =>
  [...entries.values()].reduce((total, entry) => total + entry.uncompressedSize, 0);

export const bytesOfEntry = async (entry: FileEntry): Promise<Buffer> => Buffer.from(await entry.arrayBuffer());

/** Closes the file whatever happens, so that it can be removed. */
async function intoFile(path: string, fill: (sink: WritableStream<Uint8Array>) => Promise<unknown>): Promise<void> {
  const file = await open(path, 'w');
  await fill(new WritableStream({ write: (chunk) => file.writeFile(chunk) })).finally(() => file.close());
}

export const extractEntry = (entry: FileEntry, path: string): Promise<void> =>
  intoFile(path, (sink) => entry.getData(sink));

async function pack<Packed>(zip: ZipWriter<Packed>, contents: ZipContents): Promise<Packed> {
  for (const [name, content] of Object.entries(contents)) {
    const isFile = typeof content === 'object' && 'path' in content;
    const reader = isFile
      ? new FileReader(content.path, (await stat(content.path)).size)
      : new Uint8ArrayReader(Buffer.from(content));
    await zip.add(name, reader);
  }
  return zip.close();
}

export const zipped = (contents: ZipContents): Promise<Uint8Array> =>
  pack(new ZipWriter(new Uint8ArrayWriter()), contents);

export const writeZip = (path: string, contents: ZipContents): Promise<void> =>
  intoFile(path, (sink) => pack(new ZipWriter(sink), contents));
