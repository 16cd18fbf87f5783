// Keeps a page that crashes or hangs from taking the app with it. The workspace holds the document, so a reload restores it.
import { setTimeout as delay } from 'node:timers/promises';
import { dialog, type BrowserWindow } from 'electron';

const ANSWER_WITHIN_MS = 3000;
/** More crashes than this in a minute, and reloading by itself is no use. */
const MOST_CRASHES = 2;
const KEPT = 'Unsaved work is kept: it comes back on reloading, and is offered at the next start.';

export class PageWatch {
  private crashTimes: number[] = [];
  private isAsking = false;
  private crashIsForced = false;

  constructor(private readonly window: BrowserWindow) {
    // Reloading inside this event would crash Electron's main process.
    window.webContents.on('render-process-gone', () => setImmediate(() => this.afterCrash()));
    window.on('unresponsive', () => void this.askAboutHang());
  }

  /** Asks the user what to do if the page does not answer in time. */
  async check(): Promise<void> {
    const answered = this.window.webContents.executeJavaScript('true').catch(() => true);
    if (!(await Promise.race([answered, delay(ANSWER_WITHIN_MS, false)]))) await this.askAboutHang();
  }

  private afterCrash(): void {
    if (this.window.isDestroyed()) return;
    const now = Date.now();
    this.crashTimes = this.crashIsForced ? [] : [...this.crashTimes.filter((time) => now - time < 60_000), now];
    this.crashIsForced = false;
    if (this.crashTimes.length <= MOST_CRASHES) this.window.webContents.reload();
    else void this.ask('Panelist’s window keeps stopping.', ['Reload', 'Close']);
  }

  private askAboutHang(): Promise<void> {
    return this.ask('Panelist’s window is not responding.', ['Wait', 'Reload', 'Close']);
  }

  private async ask(message: string, buttons: ('Wait' | 'Reload' | 'Close')[]): Promise<void> {
    const { window } = this;
    if (this.isAsking || window.isDestroyed()) return;
    this.isAsking = true;
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message,
      detail: KEPT,
      buttons,
      defaultId: 0,
      cancelId: 0,
    });
    this.isAsking = false;
    if (window.isDestroyed()) return;
    if (buttons[response] === 'Close') window.destroy();
    else if (buttons[response] === 'Reload') this.restart();
  }

  private restart(): void {
    const { webContents } = this.window;
    if (webContents.isCrashed()) return webContents.reload();
    // A hung page would never get to its reload.
    this.crashIsForced = true;
    webContents.forcefullyCrashRenderer();
  }
}
