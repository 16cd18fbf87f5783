// Renames a finished file over its predecessor. Windows refuses that while another program has the predecessor open.
import { access, constants, rename } from 'node:fs/promises';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Refusal } from '../base/refusal.ts';

/** A virus scanner or an indexer lets go within these; Excel and Word do not. */
const PAUSES_MS = [20, 50, 100, 200, 400, 700];
const HELD = ['EPERM', 'EACCES', 'EBUSY'];

export async function putInPlace(temporary: string, target: string): Promise<void> {
  for (const pause of [...PAUSES_MS, undefined]) {
    try {
      return await rename(temporary, target);
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (pause !== undefined) await delay(pause);
    }
  }
  // A file that is marked read-only fails in the same way, and is then refused here.
  await access(target, constants.W_OK);
  throw new Refusal(
    'file',
    `Cannot write "${basename(target)}": it may be open in another program, such as Excel or Word. Close it there and try again, or choose another name.`,
  );
}
