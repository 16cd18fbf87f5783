// The app as electron-builder packs it: built here from the runtime at hand, or the executable that PANELIST_PACKAGED names.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium } from '@playwright/test';
import { read, utils, write } from 'xlsx';
import { requestsIn, ROOT, runtime } from '../support/electron.js';
import { hasRealKeyboard, realKeyboard } from '../support/keyboard.js';
import { canRun, compileLatex, pdfText } from '../support/programs.js';
import { App, expect, test } from './app.js';

const GRUNFELD = readFileSync(join(ROOT, 'assets/samples/Grunfeld.csv'), 'utf8');
const NOBODY = 65534;
/** Users are not root, and only they get Chromium's sandbox. */
const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const running = [];
let folder, executable;

const inFolder = (...parts) => join(folder, 'user', ...parts);
const asUser = (env) => ({
  ...user,
  cwd: inFolder(),
  encoding: 'utf8',
  env: { ...process.env, HOME: inFolder(), XDG_RUNTIME_DIR: inFolder(), PANELIST_HOME: inFolder('state'), ...env },
});

function build() {
  const builder = createRequire(import.meta.url).resolve('electron-builder/cli.js');
  const settings = { electronDist: runtime.folder, electronVersion: runtime.version, 'directories.output': folder };
  const flags = Object.entries(settings).map(([key, value]) => `-c.${key}=${value}`);
  execFileSync(process.execPath, [builder, '--dir', ...flags], { cwd: ROOT, stdio: 'pipe' });
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('-unpacked')),
    'panelist',
  );
}

/** Its fuses shut out Playwright's own way into Electron, so only the page is reached. */
async function startWindow(testInfo, display, ...args) {
  const child = spawn(executable, ['--remote-debugging-port=0', '--disable-gpu', ...args], asUser(display));
  running.push(child);
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  await expect.poll(() => said).toMatch(/ws:\S+\s/);
  const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(said)[0])).contexts();
  const app = Object.assign(new App(testInfo), { server: child });
  app.watch(context.pages()[0] ?? (await context.waitForEvent('page')));
  return app;
}

test.describe('the packaged app', { tag: '@electron-only' }, () => {
  test.describe.configure({ mode: 'default' });
  test.skip(process.platform !== 'linux' && !process.env.PANELIST_PACKAGED, 'is built here only on Linux');

  test.beforeAll(() => {
    test.setTimeout(180_000);
    folder = mkdtempSync(join(tmpdir(), 'panelist-packaged-'));
    mkdirSync(inFolder());
    chmodSync(folder, 0o755);
    chmodSync(inFolder(), 0o777);
    executable = process.env.PANELIST_PACKAGED || build();
    writeFileSync(inFolder('firms.xlsx'), write(read(GRUNFELD, { type: 'string' }), { type: 'buffer' }));
  });

  test.afterEach(async () => {
    for (const child of running.splice(0)) if (child.kill('SIGKILL')) await once(child, 'exit');
  });

  test.afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

  test('adds less than 25 MiB to Electron’s runtime', () => {
    test.skip(process.platform === 'darwin', 'has its folders elsewhere');
    const sizes = ['resources', 'locales'].flatMap((name) => {
      const top = join(dirname(executable), name);
      return readdirSync(top, { recursive: true }).map((file) => statSync(join(top, file)).size);
    });
    expect(sizes.reduce((total, size) => total + size)).toBeLessThan(25 * 2 ** 20);
  });

  test('answers on the command line, without a display or Node', () => {
    const options = asUser({ DISPLAY: '', ...(process.platform === 'linux' && { PATH: '' }) });
    const ask = (...args) => spawnSync(executable, args, options);
    expect(ask('--version').stdout.trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
    expect(ask('--disable-gpu', 'methods').stdout).toMatch(/within\s+Fixed effects/);
    const analysis = {
      data: { file: 'firms.xlsx' },
      panel: { unit: 'firm', time: 'year' },
      models: [{ estimator: 'within', formula: 'inv ~ value + capital' }],
      // Large enough to start a worker thread.
      simulations: [{ replications: 450, models: [{ estimator: 'within' }] }],
    };
    writeFileSync(inFolder('analysis.json'), JSON.stringify(analysis));
    const outputs = ['tex', 'xlsx', 'pdf', 'docx', 'svg', 'png'].map((format) => `replayed.${format}`);
    const { stdout, status } = ask('run', 'analysis.json', '--json', ...outputs.flatMap((name) => ['--out', name]));
    expect(status).toBe(0);
    expect(JSON.parse(stdout).models[0].coefficients[0].estimate).toBeCloseTo(0.1101238, 7);
    for (const name of outputs) expect(statSync(inFolder(name)).size, name).toBeGreaterThan(200);
    expect(ask('run', 'absent.json')).toMatchObject({ status: 1, stderr: expect.stringContaining('does not exist') });
  });

  test('opens its window on a file, and fits a model', async ({ display }, testInfo) => {
    const app = await startWindow(testInfo, display, 'firms.xlsx');
    await app.click('Build a model');
    await app.pick('inv', 'value', 'capital');
    await expect(app.row('capital')).toContainText('0.310');
    expect(app.faults).toEqual([]);
  });

  test('does the main job through the real dialogs, offline', async ({ display }, testInfo) => {
    test.skip(!hasRealKeyboard || !canRun('pdflatex') || !canRun('pdftotext'), 'needs Xvfb, xdotool and LaTeX');
    const app = await startWindow(testInfo, display, `--log-net-log=${inFolder('net.json')}`);
    const keys = realKeyboard(display);
    const answer = async (button, text) => {
      const title = `^${button} File`;
      await keys.focus(title);
      keys.press('ctrl+a');
      keys.type(text);
      await keys.closeWith(`alt+${button[0].toLowerCase()}`, title);
    };
    await app.click('Open data or a project');
    await answer('Open', inFolder('firms.xlsx'));
    await expect(app.results).toContainText('10 firms, 1935–1954, balanced');
    await app.click('Build a model');
    await app.pick('inv', 'value', 'capital');
    await expect(app.row('capital')).toContainText('0.310');
    // Bare names: the folder is the workbook's, and the extension is the format's.
    for (const [format, file] of Object.entries({ LaTeX: 'table.tex', Excel: 'table.xlsx', PDF: 'table.pdf' })) {
      await app.choose('Export', format);
      await answer('Save', 'table');
      await expect.poll(() => existsSync(inFolder(file)), file).toBe(true);
    }
    await app.click('Save');
    await answer('Save', 'mystudy');
    await expect(app.page).toHaveTitle('mystudy – Panelist');
    await keys.focus('Panelist$');
    await Promise.all([once(app.server, 'exit'), keys.press('ctrl+q')]);

    const rows = utils.sheet_to_json(read(readFileSync(inFolder('table.xlsx'))).Sheets.Table, { header: 1 });
    expect(rows.find(([title]) => title === 'value')[1]).toBeCloseTo(0.1101238, 7);
    for (const pdf of [inFolder('table.pdf'), compileLatex(inFolder('table.tex')).pdf])
      expect(pdfText(pdf)).toMatch(/capital\s+0\.310/);
    expect(statSync(inFolder('mystudy.panelist')).uid).not.toBe(0);
    expect([...requestsIn(inFolder('net.json')), ...app.faults]).toEqual([]);
  });
});
