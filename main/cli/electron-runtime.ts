import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** The folder of the electron package. Importing it would start a download, so it is only looked up. */
export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

export type Runtime = { executable: string } | { obstacle: string };

function installedRuntime(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const executable = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8').trim()) : undefined;
  return executable && existsSync(executable) ? executable : undefined;
}

/** Runs the package's own installer, and gives the reason if it fails. */
function download(folder: string): string {
  console.log('Downloading Electron (about 100 MB). This is done once.');
  const { error, stderr } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    stdio: ['ignore', process.stdout.isTTY ? 'inherit' : 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (error) return 'code' in error && error.code === 'ETIMEDOUT' ? 'it took more than five minutes' : error.message;
  if (/ERR_REQUIRE_ESM/.test(stderr)) return 'its installer needs Node 22.12 or later';
  if (/fetch failed|ENOTFOUND|EAI_AGAIN|ECONNREFUSED/.test(stderr)) return 'its server cannot be reached';
  return /^\w*Error\b.*/m.exec(stderr)?.[0] ?? 'its installer gave no reason';
}

/** Electron's executable: the one that ELECTRON_OVERRIDE_DIST_PATH names, or the package's, which is downloaded the first time. */
export function obtainRuntime(folder: string | undefined): Runtime {
  const named = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (named) {
    const executable = join(named, EXECUTABLES[process.platform] ?? 'electron');
    return existsSync(executable) ? { executable } : { obstacle: 'ELECTRON_OVERRIDE_DIST_PATH names no Electron' };
  }
  if (!folder) return { obstacle: 'Electron’s runtime is not available' };
  const failure = installedRuntime(folder) ? undefined : download(folder);
  const executable = installedRuntime(folder);
  return executable ? { executable } : { obstacle: `Electron could not be downloaded (${failure})` };
}
