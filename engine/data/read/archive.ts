// A zip that holds data files.
import { type FileEntry, bytesOfEntry } from '../../runtime/zip.ts';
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

const isDataFile = ({ filename }: FileEntry): boolean =>
  !/(^|\/)(__MACOSX|\.)/.test(filename) && DATA_EXTENSIONS.includes(filename.split('.').at(-1)?.toLowerCase() ?? '');

function memberNotes(chosen: FileEntry, files: FileEntry[], data: FileEntry[], path: string): Note[] {
  const others = files.filter((entry) => entry !== chosen).map(({ filename }) => filename);
  const text = `“${chosen.filename}” read from the zip`;
  if (others.length === 0) return [{ text }];
  const members = data.map(({ filename }) => filename).sort();
  const parts = partNames(members).map((name, i) => ({ name, member: members[i] }));
  const splice = { at: 0, removed: 0, steps: [{ step: 'combine', parts }] };
  const remedies =
    parts.length > 1 && path === 'data' ? [{ label: `Combine all ${parts.length} files`, set: {}, splice }] : [];
  const warning = `Read "${chosen.filename}", the largest data file in the zip. It also has ${listed(others)}.`;
  return [{ text, warning, control: 'File in the zip', remedies }];
}

export async function unpackMember(
  entries: Map<string, FileEntry>,
  { spec, name, path }: FileRequest,
): Promise<Unpacked> {
  const files = [...entries.values()].filter(isDataFile);
  if (files.length === 0)
    throw unsupported(name, 'a zip archive without a data file', 'Choose a zip with a file such as CSV or xlsx.');
  const members = files.map(({ filename }) => filename);
  const proper = files.filter(({ filename }) => !ABOUT_THE_DATA.test(filename));
  const data = proper.length > 0 ? proper : files;
  const chosen =
    spec.member === undefined
      ? data.reduce((best, entry) => (entry.uncompressedSize > best.uncompressedSize ? entry : best))
      : files.find(({ filename }) => filename === spec.member);
  if (!chosen) {
    const remedies = [{ label: 'Read the largest', set: { [`${path}.member`]: null } }];
    const message = `"${name}" has no file "${spec.member}". Choose from ${listed(members, 40)}.`;
    throw new Refusal('unknown-member', message, { field: `${path}.member`, remedies });
  }
  if (chosen.encrypted) throw unsupported(name, 'an encrypted zip archive', 'Unpack it first.');
  if (![0, 8].includes(chosen.compressionMethod))
    throw unsupported(name, 'a zip archive packed in a rare way', 'Unpack it first.');
  // The library stops at a file that is longer than it says.
  enforceLimit('zipBytes', chosen.uncompressedSize, `"${name}"`, 'Unpack it first.');
  const unpacked = await bytesOfEntry(chosen);
  const notes = spec.member === undefined ? memberNotes(chosen, files, data, path) : [];
  return { content: unpacked, member: chosen.filename, members, notes };
}
