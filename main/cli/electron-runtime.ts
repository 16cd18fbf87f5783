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

function installedRuntime(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const executable = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8').trim()) : undefined;
  return executable && existsSync(executable) ? executable : undefined;
}

/** Electron's executable. The package's own installer fetches it the first time. */
export function obtainRuntime(folder: string): string | undefined {
  if (!installedRuntime(folder)) {
    const stdio = process.stderr.isTTY
      ? (['ignore', 'inherit', 'ignore'] as const)
      : (['ignore', 'ignore', 'ignore'] as const);
    spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: [...stdio], timeout: DOWNLOAD_TIMEOUT_MS });
  }
  return installedRuntime(folder);
}
