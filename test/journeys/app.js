// Starts the built app in Electron or in its browser shell, and words what a user does in it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { _electron, test as base, expect } from '@playwright/test';
import { launchOptions } from '../support/browser.js';
import { PATIENCE_MS } from '../support/patience.js';
import { ROOT, rootSwitches, runtime, startScreen } from '../support/electron.js';

const CLI = join(ROOT, 'dist/cli.js');
const ELECTRON_ORIGIN = 'panelist://app';

export class App {
  clicks = 0;
  faults = [];
  origin = ELECTRON_ORIGIN;

  constructor(testInfo, display) {
    this.path = (name) => testInfo.outputPath(name);
    this.viewport = testInfo.project.use.viewport;
    this.env = { ...process.env, ...display, PANELIST_HOME: this.path('home') };
  }

  /** Any error in the page, or request beyond the app's own origin, fails the journey. */
  watch(page) {
    const isOwn = (url) => url.replace(/^blob:/, '').startsWith(`${this.origin}/`);
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => this.faults.push(error.message));
    page.on('console', (message) => /Content Security/.test(message.text()) && this.faults.push(message.text()));
    page.on('request', (request) => !isOwn(request.url()) && this.faults.push(request.url()));
    page.on('dialog', (dialog) => dialog.accept());
    Object.assign(this, {
      page,
      results: page.getByRole('region', { name: 'Results' }),
      sidebar: page.getByRole('navigation'),
      notices: page.getByRole('status', { name: 'Notices' }),
    });
  }

  async kill() {
    if (this.server?.kill('SIGKILL')) await once(this.server, 'exit');
  }

  async click(name, within = this.page, role = 'button') {
    this.clicks++;
    await within.getByRole(role, { name, exact: true }).first().click();
  }

  /** For a file: by a button of that name, or by whatever the function does. */
  ask(button) {
    return typeof button === 'function' ? button() : this.click(button);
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

  async goTo(name) {
    await this.click(name, this.sidebar);
    await this.settled();
  }

  async switchTo(estimator) {
    await this.choose('Estimator', estimator);
    await this.settled();
  }

  /** One click opens the list, and one chooses. */
  async select(label, option) {
    this.clicks += 2;
    await this.page.getByRole('combobox', { name: label, exact: true }).first().selectOption({ label: option });
    await this.settled();
  }

  async unfold(summary) {
    this.clicks++;
    await this.page.locator('summary', { hasText: summary }).click();
  }

  async tick(names, within = this.page) {
    for (const name of names) await this.click(name, within, 'checkbox');
  }

  /** `fill` gets the step's dialog. */
  async addStep(title, fill, menu = 'Add a step') {
    await this.choose(menu, title);
    const dialog = this.page.getByRole('dialog');
    await fill?.(dialog);
    await this.click('Apply');
    await expect(dialog).toBeHidden();
    await this.settled();
  }

  async showFormula() {
    const toggle = this.page.getByRole('button', { name: /^(Show|Hide) the formula$/ }).first();
    const field = this.page.getByRole('textbox', { name: 'Formula', exact: true }).first();
    await expect(toggle.or(field).first()).toBeVisible();
    if (!(await field.isVisible())) await toggle.click();
    return field;
  }

  async type(label, text) {
    this.clicks++;
    if (label === 'Formula') await this.showFormula();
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
    if (!asStudy) await this.click(/^Open only its data/, this.page, 'checkbox');
    await this.click(new RegExp(`^${name}`));
    await expect(this.results).toContainText('balanced');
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
      .filter({ has: this.page.getByText(name, { exact: true }).or(this.page.getByTitle(name, { exact: true })) })
      .first();
  }

  /** Keeps a picture if PANELIST_SCREENSHOTS names a folder. */
  async picture(name, subject = this.page) {
    const folder = process.env.PANELIST_SCREENSHOTS;
    if (!folder) return;
    await expect(this.page.locator('[aria-busy="true"]')).toHaveCount(0);
    await this.page.evaluate(() => document.fonts.ready);
    await subject.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
  }
}

class BrowserApp extends App {
  async start(...args) {
    const options = { env: this.env, stdio: ['ignore', 'pipe', 'inherit'] };
    this.server = spawn(process.execPath, [CLI, '--no-open', ...args], options);
    const [line] = await once(this.server.stdout, 'data');
    const [address] = /http\S+/.exec(line);
    this.origin = new URL(address).origin;
    await this.page.goto(address);
    await expect(this.page.getByRole('button').first()).toBeVisible();
  }

  enginePid() {
    return Number(execFileSync('pgrep', ['-P', String(this.server.pid)], { encoding: 'utf8' }));
  }

  async giveFile(button, path) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.ask(button);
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
}

/** Electron's dialogs are native, so they are answered from its main process. */
class ElectronApp extends App {
  /** Chromium's, which stand before the app's folder. */
  switches = [];

  async start(...args) {
    this.electron = await _electron.launch({
      executablePath: runtime.executable,
      args: [...rootSwitches, '--disable-gpu', ...this.switches, ROOT, ...args],
      env: this.env,
      colorScheme: null,
    });
    this.server = this.electron.process();
    this.watch(await this.electron.firstWindow());
    await this.page.setViewportSize(this.viewport);
    await expect(this.page.getByRole('button').first()).toBeVisible();
  }

  /** Runs `work` in the main process, on the BrowserWindow. */
  async onWindow(work) {
    const window = await this.electron.evaluateHandle(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]);
    return window.evaluate(work);
  }

  enginePid() {
    return this.electron.evaluate(
      ({ app }) => app.getAppMetrics().findLast(({ name }) => name === 'Panelist engine').pid,
    );
  }

  /** Has the next dialogs of a kind give `answers`, in turn. The function that comes back lists the options they got. */
  async answerDialogs(kind, ...answers) {
    await this.electron.evaluate(
      ({ dialog }, [name, queue]) => {
        const asked = (globalThis[name] = []);
        dialog[name] = async (_, options) => queue[asked.push(options) - 1];
      },
      [kind, answers],
    );
    return () => this.electron.evaluate((_, name) => globalThis[name], kind);
  }

  async giveFile(button, path) {
    await this.answerDialogs('showOpenDialog', { canceled: false, filePaths: [path] });
    await this.ask(button);
  }

  async download(action) {
    await this.electron.evaluate(
      ({ dialog }, folder) => {
        globalThis.target = undefined;
        dialog.showSaveDialog = async (_, { defaultPath }) => ({
          canceled: false,
          filePath: (globalThis.target = folder + defaultPath.replace(/.*(?=[\\/])/, '')),
        });
      },
      dirname(this.path('any')),
    );
    await action();
    const target = () => this.electron.evaluate(() => globalThis.target);
    await expect.poll(async () => existsSync((await target()) ?? '')).toBe(true);
    await expect(this.notices).toContainText(basename(await target()));
    return target();
  }
}

export const test = base.extend({
  shell: ['browser', { option: true, scope: 'worker' }],
  /** The environment that puts a window on this worker's screen. */
  display: [
    async ({ shell }, use) => {
      const screen = shell === 'browser' ? undefined : await startScreen();
      await use(screen?.env);
      screen?.stop();
    },
    { scope: 'worker' },
  ],
  async app({ playwright, shell, display }, use, testInfo) {
    const app = new (shell === 'browser' ? BrowserApp : ElectronApp)(testInfo, display);
    const browser = shell === 'browser' ? await playwright.chromium.launch(launchOptions) : undefined;
    if (browser) app.watch(await (await browser.newContext({ viewport: app.viewport })).newPage());
    await use(app);
    if (testInfo.status !== testInfo.expectedStatus)
      await app.page?.screenshot({ path: app.path('failed.png'), timeout: 5000 }).catch(() => undefined);
    await app.kill();
    await browser?.close();
    expect(app.faults).toEqual([]);
  },
});

export { expect };
