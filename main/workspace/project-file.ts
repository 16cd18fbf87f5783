// A .panelist file is a zip of project.json, results.json and the data files as they were opened.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import yazl from 'yazl';
import * as z from 'zod';
import { readAnalysis, type Analysis } from '../../engine/analysis/schema.ts';
import { analysisFiles, type Locate } from '../../engine/analysis/files.ts';
import { enforceLimit } from '../../engine/base/limits.ts';
import { Refusal } from '../../engine/base/refusal.ts';
import { MOST_DOCUMENT_BYTES } from './analysis-file.ts';
import { replaceFile } from './atomic-write.ts';
import { fileRefusal } from '../../engine/runtime/file-errors.ts';
import { MANIFEST } from './project-name.ts';
import type { View } from '../../engine/analysis/view.ts';
import { buildStamp } from './locations.ts';

/** Format 2 added `steps`. An analysis of format 1 is one without any, so it migrates as it stands. */
export const PROJECT_VERSION = 2;

const headerSchema = z.looseObject({ format: z.literal('panelist'), version: z.int().positive() });
const manifestSchema = headerSchema.extend({
  analysis: z.unknown(),
  files: z.array(z.object({ file: z.string(), entry: z.string(), sha256: z.string() })),
});

/** A view has the shape of the build that made it, and no other looks for it. */
const viewEntry = (): string => `view-${buildStamp()}.json`;
const MOST_VIEW_BYTES = 2 ** 26;

async function checksum(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** `results` are a record for other programs. The window shows the `view` on opening, while it computes all anew. */
export async function writeProject(
  path: string,
  analysis: Analysis,
  results: unknown,
  locate: Locate,
  view?: View,
): Promise<void> {
  const files = await Promise.all(
    analysisFiles(analysis).map(async (file, index) => ({
      file,
      entry: `data/${index + 1}`,
      sha256: await checksum(locate(file)),
    })),
  );
  await replaceFile(path, async (temporary) => {
    const zip = new yazl.ZipFile();
    const addJson = (name: string, value: unknown): void =>
      zip.addBuffer(Buffer.from(JSON.stringify(value, null, 2)), name);
    addJson(MANIFEST, { format: 'panelist', version: PROJECT_VERSION, analysis, files });
    if (results) addJson('results.json', results);
    if (view) zip.addBuffer(Buffer.from(JSON.stringify(view)), viewEntry());
    for (const { file, entry } of files) zip.addFile(locate(file), entry, { compressionLevel: 1 });
    zip.end();
    const target = createWriteStream(temporary);
    zip.on('error', (error: Error) => target.destroy(error));
    await pipeline(zip.outputStream, target);
  });
}

const openZip = (path: string): Promise<yauzl.ZipFile> =>
  promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, { lazyEntries: true, autoClose: false });

const openEntry = (zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<NodeJS.ReadableStream> =>
  promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);

function listEntries(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  return new Promise((resolve, reject) => {
    const entries = new Map<string, yauzl.Entry>();
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.set(entry.fileName, entry);
      zip.readEntry();
    });
    zip
      .on('end', () => resolve(entries))
      .on('error', reject)
      .readEntry();
  });
}

async function unpack(zip: yauzl.ZipFile, name: string, placeFor: (file: string) => string): Promise<Analysis> {
  const entries = await listEntries(zip);
  const unpackedBytes = [...entries.values()].reduce((total, entry) => total + entry.uncompressedSize, 0);
  enforceLimit('unpackedBytes', unpackedBytes, `"${name}"`, 'Open its data file on its own.');
  const stream = (entryName: string, mostBytes = Infinity): Promise<NodeJS.ReadableStream> => {
    const entry = entries.get(entryName);
    if (!entry || entry.uncompressedSize > mostBytes) throw new Error(`no usable ${entryName}`);
    return openEntry(zip, entry);
  };
  const content = await buffer(await stream(MANIFEST, MOST_DOCUMENT_BYTES));
  // The zip reader checks no checksums, and a flipped bit could leave a valid but different analysis.
  if (crc32(content) !== entries.get(MANIFEST)?.crc32) throw new Error(`${MANIFEST} has changed`);
  const header = headerSchema.parse(JSON.parse(content.toString()));
  if (header.version > PROJECT_VERSION) {
    throw new Refusal(
      'newer-project',
      `"${name}" was saved by a newer version of Panelist (format ${header.version}). Update Panelist to open it.`,
    );
  }
  const manifest = manifestSchema.parse(header);
  const analysis = readAnalysis(manifest.analysis);
  for (const file of analysisFiles(analysis)) {
    const stored = manifest.files.find((candidate) => candidate.file === file);
    const hash = createHash('sha256');
    const hashing = new Transform({ transform: (chunk: Buffer, _, done) => done(null, hash.update(chunk) && chunk) });
    await pipeline(await stream(stored?.entry ?? file), hashing, createWriteStream(placeFor(file)));
    if (hash.digest('hex') !== stored?.sha256) throw new Error(`${file} has changed`);
  }
  return analysis;
}

/** Unpacks each data file to the path that `placeFor` gives it. Names inside the project never become paths. */
export async function readProject(path: string, name: string, placeFor: (file: string) => string): Promise<Analysis> {
  let zip: yauzl.ZipFile | undefined;
  try {
    await stat(path);
    zip = await openZip(path);
    return await unpack(zip, name, placeFor);
  } catch (error) {
    const known = fileRefusal(error, 'read', name);
    if (known instanceof Refusal && ['file', 'limit', 'newer-project'].includes(known.code)) throw known;
    const detail = known instanceof Refusal ? ` ${known.message}` : '';
    throw new Refusal(
      'damaged-project',
      `"${name}" is damaged, or is not a Panelist project.${detail} Open a backup, or start again from the data file.`,
    );
  } finally {
    zip?.close();
  }
}

/** Nothing, unless this build saved it and it is intact. The project opens as well without. */
export async function readStoredView(path: string): Promise<View | undefined> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await openZip(path);
    const entry = (await listEntries(zip)).get(viewEntry());
    if (!entry || entry.uncompressedSize > MOST_VIEW_BYTES) return undefined;
    const content = await buffer(await openEntry(zip, entry));
    return crc32(content) === entry.crc32 ? (JSON.parse(content.toString()) as View) : undefined;
  } catch {
    return undefined;
  } finally {
    zip?.close();
  }
}
