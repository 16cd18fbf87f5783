import { basename, isAbsolute, join } from 'node:path';
import { BrowserWindow, Menu, shell, utilityProcess, type IpcMainInvokeEvent } from 'electron';
import type { SpawnEngine } from '../workspace/engine-host.ts';
import { ENGINE_SCRIPT, ROOT, stateFolder } from '../workspace/locations.ts';
import type { Preferences } from '../workspace/preferences.ts';
import type { Command, Reply, WorkspaceEvent } from '../workspace/protocol.ts';
import { Workspace, type Shell } from '../workspace/workspace.ts';
import { CHANNELS } from './channels.ts';
import { chooseFileToOpen, chooseFileToWrite, chooseFolder } from './dialogs.ts';
import { APP_URL, forbidNavigation } from './lockdown.ts';
import { contextMenuTemplate } from './menu.ts';
import { PageWatch } from './page-watch.ts';

export const REQUESTS = ['call', 'pick', 'drop', 'listen', 'quit'] as const;

interface WindowListeners {
  /** The user has asked to close it, and may yet call that off. */
  closing(): void;
  closed(): void;
}

const spawnEngine: SpawnEngine = ({ message, exit }) => {
  const child = utilityProcess.fork(ENGINE_SCRIPT, [], { serviceName: 'Panelist engine' });
  child.on('message', message).on('exit', exit);
  return {
    send: (request) => child.postMessage(request),
    // A process that is still starting cannot be killed yet.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
};

/** The application's one window, and the workspace behind it. */
export class MainWindow {
  private readonly workspace: Workspace;
  private readonly window: BrowserWindow;
  /** Events that wait for a page to listen. Absent while one does. */
  private undelivered?: WorkspaceEvent[] = [];

  constructor(preferences: Preferences, file: string | undefined, listeners: WindowListeners) {
    this.workspace = new Workspace(this.shell(), preferences);
    if (file) this.workspace.startupTicket = this.grant(file);
    const [width, height] = preferences.values.windowSize;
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
    const { window } = this;
    forbidNavigation(window.webContents);
    window.webContents.on('context-menu', (_, target) => {
      const template = contextMenuTemplate(target, (command) => this.command(command));
      if (template.length > 0) Menu.buildFromTemplate(template).popup({ window });
    });
    this.watchLifetime(listeners);
    void window.loadURL(APP_URL);
  }

  /** The page does the opening, since it may first have to ask about unsaved work. */
  open(path: string): void {
    this.notify({ type: 'open', ticket: this.grant(path) });
  }

  command(command: Command): void {
    this.notify({ type: 'command', command });
  }

  focus(): void {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  isSenderOf({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return sender === this.window.webContents && senderFrame?.url === APP_URL;
  }

  async answer(request: (typeof REQUESTS)[number], [first, second]: unknown[]): Promise<Reply> {
    switch (request) {
      case 'call':
        return this.workspace.handle(first, second);
      case 'pick': {
        const path = await chooseFileToOpen(this.window, this.workspace.nearbyFolder);
        return { answer: path === undefined ? null : this.grant(path) };
      }
      case 'drop':
        if (typeof first === 'string' && isAbsolute(first)) return { answer: this.grant(first) };
        return { error: { code: 'file', message: 'That is not a file on disk. Save it first, then drop it here.' } };
      case 'listen': {
        const waiting = this.undelivered ?? [];
        this.undelivered = undefined;
        for (const event of waiting) this.notify(event);
        return { answer: null };
      }
      case 'quit': {
        const reply = await this.workspace.handle('close', {});
        this.window.destroy();
        return reply;
      }
    }
  }

  private shell(): Shell {
    return {
      stateFolder: stateFolder(),
      spawnEngine,
      chooseTarget: async (name, folder) => {
        const path = await chooseFileToWrite(this.window, name, folder);
        return path === undefined ? undefined : { path };
      },
      chooseFolder: (start) => chooseFolder(this.window, start),
      showInFolder: (path) => shell.showItemInFolder(path),
      notify: (event) => this.notify(event),
    };
  }

  private grant(path: string): string {
    return this.workspace.grant({ path, name: basename(path) });
  }

  private notify(event: WorkspaceEvent): void {
    if (this.window.isDestroyed()) return;
    if (!this.undelivered) this.window.webContents.send(CHANNELS.event, event);
    else if (event.type !== 'progress') this.undelivered.push(event);
  }

  private watchLifetime({ closing, closed }: WindowListeners): void {
    const { window, workspace } = this;
    const watch = new PageWatch(window);
    window.once('ready-to-show', () => window.show());
    // A request to close that a dead page left unanswered dies with it.
    window.webContents.on('render-process-gone', () => (this.undelivered = []));
    window.on('resize', () => {
      const { width, height } = window.getNormalBounds();
      workspace.preferences.values.windowSize = [width, height];
    });
    window.on('close', (event) => {
      closing();
      // Without a page there is nobody to ask, and the autosave keeps the work.
      if (this.undelivered) return;
      // Only the page knows of text that is still being typed.
      event.preventDefault();
      this.command('quit');
      void watch.check();
    });
    window.on('closed', () => {
      workspace.shutDown();
      closed();
    });
  }
}
