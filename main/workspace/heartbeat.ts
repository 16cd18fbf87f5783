// Tells whether a work folder's program is still running. A process id alone cannot: after a restart another has it.
import { writeFileSync } from 'node:fs';
import { readFile, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';

const OWNER = 'owner.json';
const BEAT_MS = 3000;
const SILENCE_MS = 5 * BEAT_MS;
const DAY_MS = 86_400_000;

/** Claims the folder until the function that comes back is called, or this process ends. */
export function claim(folder: string): () => void {
  const path = join(folder, OWNER);
  writeFileSync(path, JSON.stringify({ pid: process.pid }));
  const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const timer = setInterval(beat, BEAT_MS).unref();
  return () => clearInterval(timer);
}

/** A `silent` one has most likely ended, but may only be suspended: its work is offered, and nothing of it is cleared away. */
export async function ownerOf(folder: string): Promise<'running' | 'silent' | 'ended'> {
  try {
    const path = join(folder, OWNER);
    const { pid } = JSON.parse(await readFile(path, 'utf8')) as { pid: number };
    const silence = Date.now() - (await stat(path)).mtimeMs;
    if (silence > DAY_MS || !exists(pid)) return 'ended';
    return silence > SILENCE_MS ? 'silent' : 'running';
  } catch {
    // The folder is just being made, or its owner's file was cut short.
    const made = await stat(folder).catch(() => undefined);
    return made && Date.now() - made.mtimeMs > SILENCE_MS ? 'silent' : 'running';
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
