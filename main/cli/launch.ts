import { spawn, spawnSync } from 'node:child_process';
import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Refusal } from '../../engine/base/refusal.ts';
import { startBrowserShell } from '../browser/server.ts';
import { fileRefusal } from '../../engine/runtime/file-errors.ts';
import { ROOT, stateFolder } from '../workspace/locations.ts';
import { electronPackage, obtainRuntime } from './electron-runtime.ts';

interface LaunchFlags {
  browser?: boolean;
  'no-open'?: boolean;
  port?: string;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Runs the Electron app to its end, or says why it could not. */
export function runElectron(folder: string | undefined, file?: string): string | undefined {
  if (!hasDisplay()) return 'There is no display for Electron';
  const runtime = obtainRuntime(folder);
  if ('obstacle' in runtime) return runtime.obstacle;
  // Chromium's sandbox does not start for root.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const { status } = spawnSync(runtime.executable, [...switches, ROOT, ...(file ? [file] : [])], { stdio: 'inherit' });
  return status === 0 ? undefined : 'Electron stopped with an error';
}

function readPort(text?: string): number | undefined {
  if (text === undefined || (/^\d+$/.test(text) && Number(text) < 65536))
    return text === undefined ? undefined : Number(text);
  throw new Refusal('usage', `"${text}" is not a port. Give a number up to 65535.`);
}

export async function launch(given: string | undefined, flags: LaunchFlags): Promise<void> {
  const port = readPort(flags.port);
  const file = given && resolve(given);
  if (file) await access(file).catch((error: unknown) => Promise.reject(fileRefusal(error, 'read', file)));
  if (!flags.browser && !flags['no-open'] && port === undefined) {
    const obstacle = runElectron(electronPackage(), file);
    if (!obstacle) return;
    console.log(`${obstacle}, so Panelist opens in the browser instead.`);
  }
  const { url, close } = await startBrowserShell({ stateFolder: stateFolder(), file, port });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, close);
  console.log(`Panelist is at ${url} (Ctrl+C stops it)`);
  if (flags['no-open'] || !hasDisplay()) return;
  // The address is printed already, so a missing opener costs nothing.
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
