// A zip that holds data files.
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { fromBuffer, type Entry, type Options, type ZipFile } from 'yauzl';
import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import type { Note } from '../note.ts';
import { DATA_EXTENSIONS, partNames } from './extensions.ts';
import { unsupported, type FileRequest } from './raw.ts';

const ABOUT_THE_DATA = /(^|[/_ -])(meta_?data|read_?me|licen[cs]e|codebook)/i;

export interface Unpacked {
  content: Buffer;
  member: string;
  members: string[];
  notes: Note[];
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) =>
    zip
      .on('entry', (entry: Entry) => entries.push(entry))
      .on('end', () => resolve(entries))
      .on('error', reject),
  );
}

const isDataFile = ({ fileName }: Entry): boolean =>
  !/(^|\/)(__MACOSX|\.)/.test(fileName) && DATA_EXTENSIONS.includes(fileName.split('.').at(-1)?.toLowerCase() ?? '');

function memberNotes(chosen: Entry, files: Entry[], data: Entry[], path: string): Note[] {
  const others = files.filter((entry) => entry !== chosen).map(({ fileName }) => fileName);
  const text = `“${chosen.fileName}” read from the zip`;
  if (others.length === 0) return [{ text }];
  const members = data.map(({ fileName }) => fileName).sort();
  const parts = partNames(members).map((name, i) => ({ name, member: members[i] }));
  const remedies =
    parts.length > 1 && path === 'data'
      ? [{ label: `Combine all ${parts.length} files`, set: { 'data.append': { parts } } }]
      : [];
  const warning = `Read "${chosen.fileName}", the largest data file in the zip. It also has ${listed(others)}.`;
  return [{ text, warning, control: 'File in the zip', remedies }];
}

export async function unpackMember(content: Buffer, { spec, name, path }: FileRequest): Promise<Unpacked> {
  const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(content, {});
  const files = (await entriesOf(zip)).filter(isDataFile);
  if (files.length === 0)
    throw unsupported(name, 'a zip archive without a data file', 'Choose a zip with a file such as CSV or xlsx.');
  const members = files.map(({ fileName }) => fileName);
  const proper = files.filter(({ fileName }) => !ABOUT_THE_DATA.test(fileName));
  const data = proper.length > 0 ? proper : files;
  const chosen =
    spec.member === undefined
      ? data.reduce((best, entry) => (entry.uncompressedSize > best.uncompressedSize ? entry : best))
      : files.find(({ fileName }) => fileName === spec.member);
  if (!chosen) {
    const remedies = [{ label: 'Read the largest', set: { [`${path}.member`]: null } }];
    const message = `"${name}" has no file "${spec.member}". Choose from ${listed(members, 40)}.`;
    throw new Refusal('unknown-member', message, { field: `${path}.member`, remedies });
  }
  if (chosen.isEncrypted()) throw unsupported(name, 'an encrypted zip archive', 'Unpack it first.');
  if (![0, 8].includes(chosen.compressionMethod))
    throw unsupported(name, 'a zip archive packed in a rare way', 'Unpack it first.');
  // The library stops at a file that is longer than it says.
  enforceLimit('zipBytes', chosen.uncompressedSize, `"${name}"`, 'Unpack it first.');
  const stream = await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(chosen);
  const pieces: Buffer[] = [];
  await new Promise((resolve, reject) =>
    stream
      .on('data', (piece: Buffer) => pieces.push(piece))
      .on('end', resolve)
      .on('error', reject),
  );
  const unpacked = Buffer.concat(pieces);
  if (crc32(unpacked) !== chosen.crc32) throw new RangeError('the checksum differs');
  const notes = spec.member === undefined ? memberNotes(chosen, files, data, path) : [];
  return { content: unpacked, member: chosen.fileName, members, notes };
}
