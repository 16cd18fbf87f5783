import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder ? folder : findRoot(dirname(folder));
}

/** Where Panelist is installed, whether this code runs from dist/ or from source. */
export const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));
export const ENGINE_SCRIPT = join(ROOT, 'dist', 'engine.js');
export const RENDERER_FOLDER = join(ROOT, 'dist', 'renderer');

export function version(): string {
  return (JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as { version: string }).version;
}

/** Changes with the engine's code, since its script names each of its chunks by a hash. */
export function buildStamp(): string {
  return createHash('sha256').update(readFileSync(ENGINE_SCRIPT)).digest('hex').slice(0, 12);
}

/** Where autosaves, recent files and settings are kept. Both shells share it. */
export function stateFolder(): string {
  const { PANELIST_HOME, LOCALAPPDATA, XDG_STATE_HOME } = process.env;
  if (PANELIST_HOME) return PANELIST_HOME;
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'Panelist');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Panelist');
  return join(XDG_STATE_HOME ?? join(homedir(), '.local', 'state'), 'panelist');
}
