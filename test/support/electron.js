// Finds Electron's runtime, and a screen for it. Importing the electron package would start a download.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const EXECUTABLES = { darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' };
const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || join(ROOT, 'node_modules/electron/dist');
const executable = join(folder, EXECUTABLES[process.platform] ?? 'electron');

export const isInstalled = (program) => spawnSync('which', [program]).status === 0;

export const hasVirtualScreen = process.platform === 'linux' && isInstalled('Xvfb');
const hasScreen = process.platform !== 'linux' || hasVirtualScreen || Boolean(process.env.DISPLAY);

/** Undefined where Electron cannot run. */
export const runtime =
  existsSync(executable) && hasScreen
    ? { folder, executable, version: readFileSync(join(folder, 'version'), 'utf8').trim().replace(/^v/, '') }
    : undefined;

/** Chromium's sandbox does not start for root. */
export const rootSwitches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** A screen of one's own where Xvfb is installed, so that no window takes another test's keys. */
export async function startScreen() {
  if (!hasVirtualScreen) return { env: {}, stop: () => undefined };
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { env: { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '' }, stop: () => server.kill() };
}

/** The addresses beyond the app that Chromium's network stack was asked for, from the file of --log-net-log. */
export function requestsIn(netLog) {
  const { constants, events } = JSON.parse(readFileSync(netLog, 'utf8'));
  const names = Object.fromEntries(Object.entries(constants.logEventTypes).map(([name, type]) => [type, name]));
  const reachesOut = /^(URL_REQUEST_START_JOB|HOST_RESOLVER_MANAGER_REQUEST|TCP_CONNECT|UDP_CONNECT)$/;
  return events
    .filter(({ type, params }) => params && reachesOut.test(names[type]))
    .map(({ type, params }) => `${names[type]} ${JSON.stringify(params)}`);
}
