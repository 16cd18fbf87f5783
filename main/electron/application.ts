// What outlasts a window: the single instance, the menus, and on macOS the app itself.
import { join } from 'node:path';
import { app, ipcMain, Menu, nativeTheme } from 'electron';
import { stateFolder } from '../workspace/locations.ts';
import { Preferences } from '../workspace/preferences.ts';
import type { Command } from '../workspace/protocol.ts';
import { CHANNELS } from './channels.ts';
import { lockDownSession, registerScheme } from './lockdown.ts';
import { menuTemplate } from './menu.ts';
import { MainWindow, REQUESTS } from './window.ts';

class Application {
  private readonly preferences = new Preferences(stateFolder());
  private window?: MainWindow;
  private recentInMenu?: readonly string[];
  private quitIsAsked = false;

  constructor() {
    for (const request of REQUESTS) {
      ipcMain.handle(CHANNELS[request], (event, ...args: unknown[]) => {
        if (!this.window?.isSenderOf(event)) throw new Error('The request does not come from Panelist’s window.');
        return this.window.answer(request, args).finally(() => this.followPreferences());
      });
    }
    app.on('before-quit', () => (this.quitIsAsked = true));
    app.on('activate', () => this.show());
    this.followPreferences();
  }

  /** Brings the window forward, or makes one. */
  show(file?: string): MainWindow {
    if (this.window) {
      this.window.focus();
      if (file) this.window.open(file);
    } else {
      this.window = this.createWindow(file);
    }
    return this.window;
  }

  private createWindow(file?: string): MainWindow {
    // A quit that the user calls off must not make the next closing of the window a quit.
    let closesToQuit = false;
    return new MainWindow(this.preferences, file, {
      closing: () => {
        closesToQuit = this.quitIsAsked;
        this.quitIsAsked = false;
      },
      closed: async () => {
        this.window = undefined;
        await this.preferences.change({});
        if (closesToQuit || process.platform !== 'darwin') app.quit();
      },
    });
  }

  private command(command: Command): void {
    if (this.window || command === 'open' || command === 'manual') (this.window ?? this.show()).command(command);
  }

  private followPreferences(): void {
    const { recent, theme } = this.preferences.values;
    if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
    if (recent === this.recentInMenu) return;
    this.recentInMenu = recent;
    if (recent.length > 0) app.addRecentDocument(recent[0]);
    const template = menuTemplate({
      recent,
      command: (command) => this.command(command),
      open: (path) => this.show(path),
    });
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }
}

export function startApplication(file: string | undefined): void {
  // The lock of the single instance lives in this folder, so each PANELIST_HOME has its own.
  app.setPath('userData', join(stateFolder(), 'electron'));
  if (!app.requestSingleInstanceLock({ file: file ?? null })) return app.quit();
  registerScheme();
  let application: Application | undefined;
  let startupFile = file;
  const open = (path: unknown): void => {
    const given = typeof path === 'string' ? path : undefined;
    if (application) application.show(given);
    else startupFile = given ?? startupFile;
  };
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { file?: unknown } | null)?.file));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  // The application quits itself, once its settings are written.
  app.on('window-all-closed', () => undefined);
  // Not awaited: Electron is never ready while its entry module is still loading.
  void app.whenReady().then(() => {
    lockDownSession();
    application = new Application();
    application.show(startupFile);
  });
}
