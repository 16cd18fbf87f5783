// What only the desktop has: native dialogs, menus and keys, a window that can close, and a page that can die.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { requestsIn, ROOT, rootSwitches, runtime } from '../support/electron.js';
import { hasRealKeyboard, realKeyboard } from '../support/keyboard.js';
import { expect, test } from './app.js';

const chosen = (filePath) => ({ canceled: false, filePath });
const entryOf = (path, name) => unzipSync(readFileSync(path))[name];
const savedModel = (path) => JSON.parse(strFromU8(entryOf(path, 'project.json'))).analysis.models[0];
const formulaOf = (app) => app.page.getByRole('textbox', { name: 'Formula' });
const titleOf = (app) => app.onWindow((window) => window.getTitle());
const closeWindow = (app) => app.onWindow((window) => void setImmediate(() => window.close()));
const expectNotice = (app, text) => expect(app.page.getByRole('status', { name: 'Notices' })).toContainText(text);

/** Playwright loses hold of a page that has crashed, so its text is read through the main process. */
const textOfPage = (app) =>
  app.onWindow(({ webContents }) =>
    webContents.isCrashed() || webContents.isLoading() ? '' : webContents.executeJavaScript('document.body.innerText'),
  );

function dataFile(app, name = 'data/firms.csv') {
  mkdirSync(dirname(app.path(name)), { recursive: true });
  copyFileSync(join(ROOT, 'assets/samples/Grunfeld.csv'), app.path(name));
  return app.path(name);
}

async function startWithModel(app) {
  await app.start(dataFile(app));
  await app.click('Build a model');
  await app.pick('inv', 'value');
}

async function saveAs(app, name) {
  await app.answerDialogs('showSaveDialog', chosen(app.path(name)));
  await app.click('Save');
  await expectNotice(app, 'Saved');
  return app.path(name);
}

test.describe('on the desktop', { tag: '@electron-only' }, () => {
  test('nothing is asked of the network, from the start to the end', async ({ app }) => {
    app.switches = [`--log-net-log=${app.path('net.json')}`];
    await startWithModel(app);
    await app.type('Formula', 'inv ~ value + capital');
    await app.exportAs('PDF');
    await app.command('F1', 'Manual');
    await app.page.keyboard.press('Escape');
    await saveAs(app, 'study.panelist');
    await Promise.all([once(app.server, 'exit'), closeWindow(app)]);
    expect(requestsIn(app.path('net.json'))).toEqual([]);
  });

  test('the page is isolated, stays where it is, and is granted nothing', async ({ app }) => {
    await app.start();
    expect(await app.onWindow(({ webContents }) => webContents.getLastWebPreferences())).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    });
    const seen = await app.page.evaluate(async () => ({
      require: typeof require,
      popup: window.open('index.html'),
      notifications: (await navigator.permissions.query({ name: 'notifications' })).state,
      asked: await Notification.requestPermission(),
      byPath: (await window.panelist.call('open', { path: 'firms.csv' })).error.code,
      offDisk: (await window.panelist.acceptFile(new File([], 'firms.csv'))).error.message,
    }));
    expect(seen).toEqual({
      require: 'undefined',
      popup: null,
      notifications: 'denied',
      asked: 'denied',
      byPath: 'unknown-field',
      offDisk: expect.stringMatching(/not a file on disk/),
    });
    const served = await app.electron.evaluate(async ({ net }) => [
      (await net.fetch('panelist://app/')).headers.get('content-security-policy'),
      (await net.fetch('panelist://app/..%2Fcli.js')).status,
    ]);
    expect(served).toEqual([expect.stringMatching(/default-src 'none'/), 404]);
    const afterLeaving = await app.onWindow(async ({ webContents }) => {
      const tried = new Promise((resolve) => webContents.once('will-navigate', resolve));
      await webContents.executeJavaScript('location.href = "licenses.md"');
      return (await tried).defaultPrevented;
    });
    expect(afterLeaving).toBe(true);
  });

  test('another page with the same bridge is not answered', async ({ app }) => {
    await app.start();
    const reply = await app.electron.evaluate(async ({ app: electron, BrowserWindow }) => {
      const preload = `${electron.getAppPath()}/dist/preload.cjs`;
      const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
      await stranger.loadURL('panelist://app/index.html');
      return stranger.webContents.executeJavaScript('panelist.call("start", {}).catch(String)');
    });
    expect(reply).toMatch(/does not come from/);
  });

  test('a name without its extension gets one, and replaces no file unasked', async ({ app }) => {
    await startWithModel(app);
    writeFileSync(app.path('mystudy.panelist'), 'precious');
    const saves = await app.answerDialogs('showSaveDialog', chosen(app.path('mystudy')), chosen(app.path('v1.2')));
    const questions = await app.answerDialogs('showMessageBox', { response: 0 }, { response: 1 });
    await app.click('Save');
    await expectNotice(app, 'Saved v1.2.panelist');
    expect(readFileSync(app.path('mystudy.panelist'), 'utf8')).toBe('precious');
    expect((await saves())[1].defaultPath).toBe(app.path('mystudy.panelist'));

    writeFileSync(app.path('table.tex'), 'earlier');
    await app.answerDialogs('showSaveDialog', chosen(app.path('table')));
    await app.choose('Export', 'LaTeX');
    await expectNotice(app, 'Exported table.tex');
    expect(readFileSync(app.path('table.tex'), 'utf8')).toContain('\\toprule');
    expect((await questions()).map(({ message }) => message)).toEqual([
      '“mystudy.panelist” already exists. Replace it?',
      '“table.tex” already exists. Replace it?',
    ]);
  });

  test('dialogs start beside the data or the last export, which can be shown in its folder', async ({ app }) => {
    await startWithModel(app);
    mkdirSync(app.path('paper'));
    const cancelled = { canceled: true, filePaths: [] };
    const saves = await app.answerDialogs('showSaveDialog', chosen(app.path('paper/t.tex')), cancelled, cancelled);
    const openings = await app.answerDialogs('showOpenDialog', cancelled);
    await app.electron.evaluate(({ shell }) => (shell.showItemInFolder = (path) => (globalThis.shown = path)));
    await app.choose('Export', 'LaTeX');
    await expectNotice(app, 'Show in folder');
    await app.picture('exported');
    await app.click('Show in folder');
    await expect.poll(() => app.electron.evaluate(() => globalThis.shown)).toBe(app.path('paper/t.tex'));
    await app.choose('Export', 'PDF');
    await app.click('Save');
    await app.choose('Project', 'Open…');
    await expect.poll(async () => (await openings())[0]?.defaultPath).toBe(app.path('data'));
    expect((await saves()).map(({ defaultPath }) => dirname(defaultPath))).toEqual(
      ['data', 'paper', 'data'].map(app.path),
    );
  });

  test('the title says when there is unsaved work, and a file that was only opened has none', async ({ app }) => {
    await app.start(dataFile(app));
    await expect(app.results).toContainText('balanced');
    expect(await titleOf(app)).toBe('firms – Panelist');
    await app.click('Build a model');
    await expect.poll(() => titleOf(app)).toBe('firms (edited) – Panelist');
    await app.click('Undo');
    await expect.poll(() => titleOf(app)).toBe('firms – Panelist');
    await app.onWindow((window) => window.setSize(1111, 777));
    await expect.poll(() => app.onWindow((window) => window.getSize())).toEqual([1111, 777]);
    await Promise.all([once(app.server, 'exit'), closeWindow(app)]);
    expect(JSON.parse(readFileSync(app.path('home/preferences.json'), 'utf8')).windowSize).toEqual([1111, 777]);
  });

  test('text that is still being typed is saved on closing', async ({ app }) => {
    await startWithModel(app);
    const project = await saveAs(app, 'study.panelist');
    await (await app.showFormula()).fill('inv ~ value + capital');
    await closeWindow(app);
    await Promise.all([once(app.server, 'exit'), app.click('Save', app.page.getByRole('dialog'))]);
    expect(savedModel(project).formula).toBe('inv ~ value + capital');
  });

  test('Save does not wait for a running fit, whose results join the file later', async ({ app }) => {
    test.skip(process.platform === 'win32', 'holds the engine with SIGSTOP');
    await startWithModel(app);
    const engine = await app.enginePid();
    process.kill(engine, 'SIGSTOP');
    try {
      await app.click('capital', app.page.getByRole('list', { name: 'Variables' }));
      const project = await saveAs(app, 'study.panelist');
      await expect(app.results).toHaveAttribute('aria-busy', 'true');
      expect(savedModel(project).formula).toBe('inv ~ value + capital');
      expect(entryOf(project, 'results.json')).toBeUndefined();
    } finally {
      process.kill(engine, 'SIGCONT');
    }
    await expect.poll(() => savedModel(app.path('study.panelist')).singletons).toBe('keep');
  });

  test('after recovery, Save still knows the project’s file', async ({ app }) => {
    await startWithModel(app);
    const project = await saveAs(app, 'study.panelist');
    await app.pick('capital');
    await app.kill();
    await app.start();
    const saves = await app.answerDialogs('showSaveDialog');
    await app.click('Recover');
    await app.click('Save');
    await expectNotice(app, 'Saved study.panelist');
    expect([savedModel(project).formula, await saves()]).toEqual(['inv ~ value + capital', []]);
  });

  test('a page that is killed comes back with its work', async ({ app }) => {
    await startWithModel(app);
    const rendererOf = () => app.onWindow(({ webContents }) => webContents.getOSProcessId());
    const killed = await rendererOf();
    process.kill(killed, 'SIGKILL');
    await expect.poll(async () => ![0, killed].includes(await rendererOf())).toBe(true);
    await expect.poll(() => textOfPage(app)).toMatch(/Edited.*200 observations/s);
  });

  test('a hung page can be reloaded or closed, and its work is kept', async ({ app }) => {
    await startWithModel(app);
    const hang = () => app.onWindow(({ webContents }) => void webContents.executeJavaScript('for (;;);'));
    const questions = await app.answerDialogs('showMessageBox', { response: 1 }, { response: 2 });
    const rendererOf = () => app.onWindow(({ webContents }) => webContents.getOSProcessId());
    const hung = await rendererOf();
    await hang();
    await closeWindow(app);
    await expect.poll(async () => ![0, hung].includes(await rendererOf())).toBe(true);
    await expect.poll(() => textOfPage(app)).toContain('200 observations');
    expect(await questions()).toMatchObject([{ message: /not responding/, buttons: ['Wait', 'Reload', 'Close'] }]);
    await hang();
    await Promise.all([once(app.server, 'exit'), closeWindow(app)]);
    await app.start();
    await app.click('Recover');
    await expect(app.row('value')).toBeVisible();
  });

  test('real keys: undo passes from the field to the project; Ctrl+Y, Ctrl+Enter, Ctrl+=', async ({ app, display }) => {
    test.skip(!hasRealKeyboard, 'needs Xvfb and xdotool');
    await startWithModel(app);
    const keys = realKeyboard(display);
    const after = async (key, formula) => {
      keys.press(key);
      await expect(formulaOf(app)).toHaveValue(formula);
    };
    await keys.focus('Panelist$');
    await (await app.showFormula()).click();
    keys.press('End');
    keys.type('+capital');
    await expect(formulaOf(app)).toHaveValue('inv ~ value+capital');
    await after('ctrl+z', 'inv ~ value');
    await after('ctrl+y', 'inv ~ value+capital');
    await after('ctrl+z', 'inv ~ value');
    await after('ctrl+z', /^inv ~( 1)? ?$/);
    await after('ctrl+y', 'inv ~ value');
    keys.press('End');
    keys.type('+capital');
    keys.press('ctrl+Return');
    await expect(app.sidebar.getByRole('button', { name: /^FE/ })).toHaveCount(2);
    await expect(app.row('capital')).toContainText('0.310');
    keys.press('ctrl+equal');
    await expect.poll(() => app.onWindow(({ webContents }) => webContents.getZoomLevel())).toBe(0.5);
  });

  test('a text field has a context menu, and the rest of the page has none', async ({ app }) => {
    await startWithModel(app);
    await app.electron.evaluate(({ Menu }) => {
      globalThis.popups = [];
      Menu.prototype.popup = function () {
        globalThis.popups.push(this.items.filter(({ label }) => label).map(({ label }) => label));
      };
    });
    await app.page.getByRole('img', { name: 'Panelist' }).click({ button: 'right' });
    await (await app.showFormula()).click({ button: 'right' });
    await expect
      .poll(() => app.electron.evaluate(() => globalThis.popups))
      .toEqual([['Undo', 'Redo', 'Cut', 'Copy', 'Paste', 'Select All']]);
  });

  test('menus, dialogs and the frame follow the app’s theme; copying works', async ({ app }) => {
    await startWithModel(app);
    await app.choose('Theme', 'Dark');
    await expect.poll(() => app.electron.evaluate(({ nativeTheme }) => nativeTheme.shouldUseDarkColors)).toBe(true);
    await app.choose('Export', 'For Overleaf');
    await expect.poll(() => app.electron.evaluate(({ clipboard }) => clipboard.readText())).toContain('\\toprule');
    await app.kill();
    await app.start();
    expect(await app.electron.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');
  });

  test('as on macOS, the app outlives its window, and the menu or the Dock brings one back', async ({ app }) => {
    await app.start(dataFile(app));
    await expect(app.results).toContainText('balanced');
    await app.electron.evaluate(({ Menu }) => {
      Object.defineProperty(process, 'platform', { value: 'darwin' });
      // Electron itself would now look for the Mac's menu bar.
      Menu.setApplicationMenu = () => undefined;
    });
    const reopen = async (action) => {
      await app.onWindow((window) => new Promise((resolve) => window.once('closed', () => resolve()).close()));
      app.watch((await Promise.all([app.electron.waitForEvent('window'), app.electron.evaluate(action)]))[0]);
    };
    await reopen(({ Menu }) => {
      const file = Menu.getApplicationMenu().items.find(({ label }) => label === 'File');
      file.submenu.items.find(({ label }) => label === 'Open Recent').submenu.items[0].click();
    });
    await expect(app.results).toContainText('balanced');
    await reopen(({ app: electron }) => electron.emit('activate'));
    await app.openSample('Grunfeld');
    await Promise.all([
      once(app.server, 'exit'),
      app.electron.evaluate(({ app: electron }) => void setImmediate(() => electron.quit())),
    ]);
  });

  test('a second start hands its file to the first, unless it has another PANELIST_HOME', async ({ app }) => {
    await app.start();
    await expect(app.page.getByRole('button', { name: 'Open data or a project' })).toBeVisible();
    const startAgain = (file, env) =>
      spawn(runtime.executable, [...rootSwitches, ROOT, file], { env: { ...app.env, ...env }, stdio: 'ignore' });
    const apart = startAgain(dataFile(app, 'apart.csv'), { PANELIST_HOME: app.path('other home') });
    try {
      await expect.poll(() => existsSync(app.path('other home/preferences.json'))).toBe(true);
    } finally {
      apart.kill('SIGKILL');
    }
    await once(startAgain(dataFile(app, 'second.csv')), 'exit');
    await expect.poll(() => titleOf(app)).toBe('second – Panelist');
  });
});
