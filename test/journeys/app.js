// Starts the built app in its browser shell, and words what a user does in it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

class App {
  clicks = 0;

  constructor(page, testInfo) {
    Object.assign(this, { page, path: (name) => testInfo.outputPath(name) });
    this.results = page.getByRole('region', { name: 'Results' });
    this.sidebar = page.getByRole('navigation');
  }

  async start(...args) {
    const env = { ...process.env, PANELIST_HOME: this.path('home') };
    this.server = spawn(process.execPath, [CLI, '--no-open', ...args], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const [line] = await once(this.server.stdout, 'data');
    await this.page.goto(/http\S+/.exec(line)[0]);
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
  async picture(name) {
    const folder = process.env.PANELIST_SCREENSHOTS;
    if (!folder) return;
    await this.page.waitForTimeout(400);
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }
}

/** Any error in the page, or request beyond the app's own server, fails the journey. */
export const test = base.extend({
  async app({ page }, use, testInfo) {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) => !/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) && faults.push(request.url()),
    );
    page.on('dialog', (dialog) => dialog.accept());
    const app = new App(page, testInfo);
    await use(app);
    await app.kill();
    expect(faults).toEqual([]);
  },
});

export { expect };
