import { randomBytes } from 'node:crypto';
import { chmod, open, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileRefusal } from '../../engine/runtime/file-errors.ts';
import { putInPlace } from '../../engine/runtime/put-in-place.ts';

/** Has `write` fill a file beside `path`, and only then puts it in place. A failure or a kill leaves the old file whole. */
export async function replaceFile<T>(path: string, write: (temporary: string) => Promise<T>): Promise<T> {
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomBytes(4).toString('hex')}.tmp`);
  try {
    // Made here, so that a folder that cannot be written to is reported before any work is done.
    await (await open(temporary, 'wx')).close();
    const result = await write(temporary);
    const handle = await open(temporary, 'r+');
    await handle.sync().finally(() => handle.close());
    const previous = await stat(target).catch(() => undefined);
    if (previous) await chmod(temporary, previous.mode);
    await putInPlace(temporary, target);
    return result;
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileRefusal(error, 'write', path);
  }
}
