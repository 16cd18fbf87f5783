// Tells a project from other files, without loading the libraries that unpack it.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { buffer } from 'node:stream/consumers';

export const PROJECT_EXTENSION = '.panelist';
export const MANIFEST = 'project.json';

const hasProjectExtension = (name: string): boolean => extname(name).toLowerCase() === PROJECT_EXTENSION;

/** What a project is called: its file's name, less the extension if that is Panelist's. */
export const projectName = (file: string): string => basename(file, hasProjectExtension(file) ? extname(file) : '');

/** Whatever its name, a project is a zip that starts with the manifest. The first entry's name stands at byte 30 (APPNOTE 4.3.7). */
export async function isProject(path: string, name = path): Promise<boolean> {
  if (hasProjectExtension(name)) return true;
  // Reading a pipe would use up its start. A file that cannot be read is reported by whoever reads it next.
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  const head = await buffer(createReadStream(path, { end: 29 + MANIFEST.length })).catch(() => Buffer.alloc(0));
  return head.toString('latin1', 0, 4) === 'PK\x03\x04' && head.toString('latin1', 30) === MANIFEST;
}
