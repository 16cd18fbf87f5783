import { basename, extname, isAbsolute, join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, utilityProcess } from 'electron';
import type { SpawnEngine } from '../workspace/engine-host.ts';
import { ENGINE_SCRIPT, ROOT, stateFolder } from '../workspace/locations.ts';
import type { Reply, WorkspaceEvent } from '../workspace/protocol.ts';
import { Workspace, type Target } from '../workspace/workspace.ts';
import { CHANNELS } from './channels.ts';
import { APP_URL, forbidNavigation } from './lockdown.ts';
import { menuTemplate } from './menu.ts';

const OPEN_FILTERS = [
  {
    name: 'Data and projects',
    extensions: 'panelist csv tsv txt xlsx xls ods dta sav parquet gz json gal geojson'.split(' '),
  },
  { name: 'All files', extensions: ['*'] },
];

const spawnEngine: SpawnEngine = ({ message, exit }) => {
  const child = utilityProcess.fork(ENGINE_SCRIPT, [], { serviceName: 'Panelist engine' });
  child.on('message', message).on('exit', exit);
  return { send: (request) => child.postMessage(request), kill: () => child.kill() };
};

/** The application's one window, and the workspace behind it. */
export class MainWindow {
  private readonly workspace: Workspace;
  private readonly window: BrowserWindow;
  private recentInMenu?: readonly string[];

  constructor(file?: string) {
    this.workspace = new Workspace({
      stateFolder: stateFolder(),
      spawnEngine,
      chooseTarget: (name) => this.chooseTarget(name),
      notify: (event) => this.notify(event),
    });
    if (file) this.workspace.startupTicket = this.grant(file);
    const [width, height] = this.workspace.preferences.values.windowSize;
    this.window = new BrowserWindow({
      width,
      height,
      minWidth: 1024,
      minHeight: 600,
      show: false,
      webPreferences: {
        preload: join(ROOT, 'dist', 'preload.cjs'),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    forbidNavigation(this.window.webContents);
    this.answerRequests();
    this.watchLifetime();
    this.refreshMenu();
    void this.window.loadURL(APP_URL);
  }

  /** The page does the opening, since it may first have to ask about unsaved work. */
  open(path: string): void {
    this.notify({ type: 'open', ticket: this.grant(path) });
    this.focus();
  }

  focus(): void {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  private grant(path: string): string {
    return this.workspace.grant({ path, name: basename(path) });
  }

  private notify(event: WorkspaceEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event);
  }

  private answerRequests(): void {
    const answer = (channel: string, respond: (...args: unknown[]) => Promise<Reply>): void =>
      ipcMain.handle(channel, ({ sender, senderFrame }, ...args: unknown[]) => {
        if (sender === this.window.webContents && senderFrame?.url === APP_URL) return respond(...args);
        throw new Error('The request does not come from Panelist’s window.');
      });
    answer(CHANNELS.call, (name, params) => this.workspace.handle(name, params).finally(() => this.refreshMenu()));
    answer(CHANNELS.pick, async () => {
      const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
        properties: ['openFile'],
        filters: OPEN_FILTERS,
      });
      return { answer: canceled ? null : this.grant(filePaths[0]) };
    });
    answer(CHANNELS.drop, async (path) => {
      if (typeof path === 'string' && isAbsolute(path)) return { answer: this.grant(path) };
      return { error: { code: 'file', message: 'That is not a file on disk. Save it first, then drop it here.' } };
    });
    answer(CHANNELS.quit, async () => {
      const reply = await this.workspace.handle('close', {});
      this.window.close();
      return reply;
    });
  }

  private watchLifetime(): void {
    const { window, workspace } = this;
    window.once('ready-to-show', () => window.show());
    // The workspace holds the document, so a page that crashes comes back whole.
    window.webContents.on('render-process-gone', () => window.webContents.reload());
    window.on('resize', () => {
      const { width, height } = window.getNormalBounds();
      workspace.preferences.values.windowSize = [width, height];
    });
    window.on('close', (event) => {
      if (!workspace.unsaved) return;
      event.preventDefault();
      this.notify({ type: 'command', command: 'quit' });
    });
    window.on('closed', () => {
      workspace.shutDown();
      void workspace.preferences.change({}).then(() => app.quit());
    });
  }

  private async chooseTarget(suggestedName: string): Promise<Target | undefined> {
    const extension = extname(suggestedName).slice(1);
    const filters = [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }];
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: suggestedName,
      filters,
      properties: ['showOverwriteConfirmation'],
    });
    return canceled ? undefined : { path: filePath };
  }

  private refreshMenu(): void {
    const { recent } = this.workspace.preferences.values;
    if (recent === this.recentInMenu) return;
    this.recentInMenu = recent;
    if (recent.length > 0) app.addRecentDocument(recent[0]);
    const template = menuTemplate({
      recent,
      command: (command) => this.notify({ type: 'command', command }),
      open: (path) => this.open(path),
    });
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }
}
