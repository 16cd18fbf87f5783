// Drives main/electron and its preload as the page would, against the stand-in. The tests share one window, in order.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { samplePath } from '../support/analyse.js';
import { scratchFolder } from '../support/scratch.js';
import { app, seen } from './electron-stand-in.ts';

vi.mock('electron', () => import('./electron-stand-in.ts'));

const scratch = scratchFolder();
const events = [];
const call = async (name, params = {}) => (await seen.exposed.call(name, params)).answer;
const menuItem = (menu, label) =>
  seen.menu.find((entry) => entry.label === menu).submenu.find((entry) => entry.label === label);
let analysis;

beforeAll(async () => {
  process.env.PANELIST_HOME = scratch('home');
  copyFileSync(samplePath('Grunfeld'), scratch('firms.csv'));
  process.argv = ['electron', '.', scratch('firms.csv')];
  await import('../../main/electron/main.ts');
  await import('../../main/electron/preload.ts');
  seen.exposed.listen((event) => events.push(event));
});

test('the window is isolated, cannot navigate, and loads only its own files', async () => {
  const [{ options, webContents, url }] = seen.windows;
  expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(existsSync(options.webPreferences.preload)).toBe(true);
  const preventDefault = vi.fn();
  webContents.emit('will-navigate', { preventDefault });
  expect(preventDefault).toHaveBeenCalled();
  expect(webContents.openHandler()).toEqual({ action: 'deny' });

  expect((await seen.serve({ url })).headers.get('content-security-policy')).toMatch(/default-src 'none'/);
  expect((await seen.serve({ url: `${url}../cli.js` })).status).toBe(404);
  const decisions = [];
  for (const address of [url, 'https://example.invalid/'])
    seen.filterRequest({ url: address }, ({ cancel }) => decisions.push(cancel));
  seen.decidePermission(webContents, 'media', (granted) => decisions.push(granted));
  expect(decisions).toEqual([false, true, false]);
});

test('messages are checked for their sender and their shape', async () => {
  const handler = seen.handlers.get('panelist:call');
  expect(() =>
    handler({ sender: seen.windows[0].webContents, senderFrame: { url: 'about:blank' } }, 'start', {}),
  ).toThrow(/does not come from/);
  expect((await seen.exposed.call('open', { path: scratch('firms.csv') })).error.code).toBe('unknown-field');
  expect((await seen.exposed.acceptFile({})).error.message).toMatch(/not a file on disk/);
});

test('the file of the command line opens, and the real engine fits it', async () => {
  const { ticket } = await call('start');
  ({ analysis } = await call('open', { ticket }));
  const { guess } = await call('view', { analysis });
  analysis = { ...analysis, panel: guess, models: [{ estimator: 'within', formula: 'inv ~ value + capital' }] };
  await call('edit', { analysis });
  seen.engines[0].kill('SIGKILL');
  const { run } = await call('view', { analysis });
  expect(run.results.models[0].coefficients[0].estimate).toBeCloseTo(0.1101238, 7);
  expect(seen.engines).toHaveLength(2);
});

test('exports go where the dialog says, or nowhere if it is cancelled', async () => {
  const request = { analysis, subject: { part: 'tables' }, format: 'tex', name: 'table' };
  expect(await call('export', request)).toBeNull();
  seen.chosenPath = scratch('table.tex');
  await call('export', request);
  expect(readFileSync(scratch('table.tex'), 'utf8')).toMatch(/\\toprule/);
});

test('menus, drops and the system hand files and commands to the page', async () => {
  events.length = 0;
  menuItem('Edit', 'Undo').click();
  menuItem('File', 'Open Recent').submenu[0].click();
  app.emit('second-instance', {}, [], '', { file: scratch('firms.csv') });
  expect(events.map(({ type, command }) => command ?? type)).toEqual(['undo', 'open', 'open']);
  const { answer: ticket } = await seen.exposed.acceptFile({ diskPath: scratch('firms.csv') });
  expect(await call('attach', { ticket })).toEqual({ file: '2/firms.csv' });
});

test('the window asks before unsaved work closes, and closes once it is saved', async () => {
  const [window] = seen.windows;
  window.emit('resize');
  window.close();
  expect([window.destroyed, events.at(-1).command]).toEqual([false, 'quit']);
  seen.chosenPath = scratch('study.panelist');
  await call('save', { analysis, elsewhere: false });
  expect(menuItem('File', 'Open Recent').submenu[0].label).toBe('study.panelist');
  seen.exposed.quit();
  await vi.waitUntil(() => seen.quit, 30_000);
  expect(JSON.parse(readFileSync(scratch('home', 'preferences.json'), 'utf8')).windowSize).toEqual([1111, 777]);
});
