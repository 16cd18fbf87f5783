// Starts the built app in its browser shell or, with PANELIST_SHELL=electron, in Electron, and words what a user does in it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron, test as base, expect } from '@playwright/test';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CLI = join(ROOT, 'dist/cli.js');
// Importing the package would start a download, so its runtime is only looked up.
const POINTER = join(ROOT, 'node_modules/electron/path.txt');
const RUNTIME = existsSync(POINTER) && join(dirname(POINTER), 'dist', readFileSync(POINTER, 'utf8').trim());

export const inElectron = process.env.PANELIST_SHELL === 'electron';

class App {
  clicks = 0;
  faults = [];

  constructor(testInfo) {
    this.path = (name) => testInfo.outputPath(name);
  }

  /** Any error in the page, or request beyond the app's own origin, fails the journey. */
  watch(page) {
    const isOwn = (url) => url.replace(/^blob:/, '').startsWith(`${this.origin}/`);
    page.on('pageerror', (error) => this.faults.push(error.message));
    page.on('console', (message) => /Content Security/.test(message.text()) && this.faults.push(message.text()));
    page.on('request', (request) => !isOwn(request.url()) && this.faults.push(request.url()));
    page.on('dialog', (dialog) => dialog.accept());
    Object.assign(this, {
      page,
      results: page.getByRole('region', { name: 'Results' }),
      sidebar: page.getByRole('navigation'),
    });
  }

  async start(...args) {
    const env = { ...process.env, PANELIST_HOME: this.path('home') };
    this.server = spawn(process.execPath, [CLI, '--no-open', ...args], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const [line] = await once(this.server.stdout, 'data');
    const [address] = /http\S+/.exec(line);
    this.origin = new URL(address).origin;
    await this.page.goto(address);
  }

  async kill() {
    if (this.server?.kill('SIGKILL')) await once(this.server, 'exit');
  }

  async click(name, within = this.page, role = 'button') {
    this.clicks++;
    await within.getByRole(role, { name, exact: true }).first().click();
  }

  /** Presses a shortcut that opens a dialog. */
  async command(keys, dialog) {
    await this.page.keyboard.press(keys);
    await expect(this.page.getByRole('dialog', { name: dialog })).toBeVisible();
  }

  async choose(menu, item, within = this.page) {
    await this.click(menu, within);
    await this.click(item, this.page, 'menuitem');
  }

  async select(label, option) {
    await this.page.getByRole('combobox', { name: label, exact: true }).first().selectOption({ label: option });
    await this.settled();
  }

  async type(label, text) {
    const field = this.page.getByRole('textbox', { name: label, exact: true }).first();
    await field.fill(text);
    await field.press('Enter');
    await this.settled();
  }

  async pick(...variables) {
    for (const name of variables) await this.click(name, this.page.getByRole('list', { name: 'Variables' }));
    await this.settled();
  }

  /** Its data alone, unless `asStudy`. */
  async openSample(name, asStudy = false) {
    if (!asStudy) await this.click('The data alone', this.page, 'checkbox');
    await this.click(new RegExp(`^${name}`));
    await expect(this.results).toContainText('balanced');
  }

  async giveFile(button, path) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.click(button);
    await (await chooser).setFiles(path);
  }

  /** The path of the file that `action` downloads. */
  async download(action) {
    const pending = this.page.waitForEvent('download');
    await action();
    const download = await pending;
    await download.saveAs(this.path(download.suggestedFilename()));
    return this.path(download.suggestedFilename());
  }

  exportAs(format, menu = 'Export') {
    return this.download(() => this.choose(menu, format));
  }

  async settled() {
    await expect(this.results).toHaveAttribute('aria-busy', 'false');
  }

  row(name) {
    return this.results
      .getByRole('row')
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .first();
  }

  /** Keeps a picture if PANELIST_SCREENSHOTS names a folder. */
  async picture(name, subject = this.page) {
    const folder = process.env.PANELIST_SCREENSHOTS;
    if (!folder) return;
    await this.page.waitForTimeout(400);
    await subject.screenshot({ path: join(folder, `${name}.png`) });
  }
}

/** Electron's dialogs and menus are native, so they are answered and clicked from its main process. */
class ElectronApp extends App {
  async start(...args) {
    this.electron = await _electron.launch({
      executablePath: RUNTIME,
      args: [ROOT, ...args],
      env: { ...process.env, PANELIST_HOME: this.path('home') },
    });
    this.server = this.electron.process();
    this.watch(await this.electron.firstWindow());
    await this.page.waitForLoadState();
    this.origin = this.page.url().split('/', 3).join('/');
  }

  async giveFile(button, path) {
    await this.electron.evaluate(
      ({ dialog }, chosen) => (dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] })),
      path,
    );
    await this.click(button);
  }

  async download(action) {
    await this.electron.evaluate(
      ({ dialog }, folder) => {
        globalThis.target = undefined;
        dialog.showSaveDialog = async (_, { defaultPath }) => ({
          canceled: false,
          filePath: (globalThis.target = `${folder}/${defaultPath}`),
        });
      },
      dirname(this.path('any')),
    );
    await action();
    const target = () => this.electron.evaluate(() => globalThis.target);
    await expect.poll(async () => existsSync((await target()) ?? '')).toBe(true);
    return target();
  }

  async command(keys, dialog) {
    await this.electron.evaluate(({ Menu }, label) => {
      const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu?.items ?? []);
      items.find((item) => item.label.startsWith(label)).click();
    }, dialog);
    await expect(this.page.getByRole('dialog', { name: dialog })).toBeVisible();
  }
}

export const test = base.extend({
  async app({ page }, use, testInfo) {
    testInfo.skip(inElectron && !RUNTIME, 'Electron’s runtime is not installed');
    const app = new (inElectron ? ElectronApp : App)(testInfo);
    if (!inElectron) app.watch(page);
    await use(app);
    await app.kill();
    expect(app.faults).toEqual([]);
  },
});

export { expect };
