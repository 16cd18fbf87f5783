// What main/electron uses of Electron, typed by Electron's own definitions so that a call it lacks fails the type check.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { fileURLToPath } from 'node:url';
import type * as Electron from 'electron';

type Handler = Parameters<Electron.IpcMain['handle']>[1];

const PARENT_PORT = fileURLToPath(new URL('./parent-port.cjs', import.meta.url));

/** What the code under test has done, and what the dialogs will answer. */
export const seen = {
  windows: [] as BrowserWindow[],
  handlers: new Map<string, Handler>(),
  menu: [] as (Electron.MenuItemConstructorOptions | Electron.MenuItem)[],
  engines: [] as ReturnType<typeof fork>[],
  serve: undefined as Parameters<Electron.Protocol['handle']>[1] | undefined,
  filterRequest: undefined as unknown,
  decidePermission: undefined as Parameters<Electron.Session['setPermissionRequestHandler']>[0] | undefined,
  exposed: undefined as unknown,
  chosenPath: undefined as string | undefined,
  quit: false,
};

type Only<Whole, Keys extends keyof Whole> = Pick<Whole, Keys>;

const appMembers: Only<
  Electron.App,
  'isPackaged' | 'whenReady' | 'requestSingleInstanceLock' | 'addRecentDocument' | 'quit'
> = {
  isPackaged: false,
  whenReady: () => Promise.resolve(),
  requestSingleInstanceLock: () => true,
  addRecentDocument: () => undefined,
  quit: () => void (seen.quit = true),
};
export const app = Object.assign(new EventEmitter(), appMembers);

const toPage = new EventEmitter();

class WebContents
  extends EventEmitter
  implements Only<Electron.WebContents, 'send' | 'reload' | 'setWindowOpenHandler'>
{
  openHandler?: Parameters<Electron.WebContents['setWindowOpenHandler']>[0];
  reloads = 0;
  send = (channel: string, ...args: unknown[]): void => void toPage.emit(channel, {}, ...structuredClone(args));
  reload = (): void => void this.reloads++;
  setWindowOpenHandler: Electron.WebContents['setWindowOpenHandler'] = (handler) => void (this.openHandler = handler);
}

export class BrowserWindow
  extends EventEmitter
  implements
    Only<Electron.BrowserWindow, 'loadURL' | 'close' | 'isDestroyed' | 'isMinimized' | 'focus' | 'getNormalBounds'>
{
  webContents = new WebContents();
  url = '';
  destroyed = false;

  constructor(readonly options: Electron.BrowserWindowConstructorOptions) {
    super();
    seen.windows.push(this);
  }

  loadURL = async (url: string): Promise<void> => void (this.url = url);
  isDestroyed = (): boolean => this.destroyed;
  isMinimized = (): boolean => false;
  focus = (): void => undefined;
  getNormalBounds = (): Electron.Rectangle => ({ x: 0, y: 0, width: 1111, height: 777 });

  close(): void {
    this.destroyed = true;
    this.emit('close', { preventDefault: () => (this.destroyed = false) });
    if (this.destroyed) this.emit('closed');
  }
}

export const ipcMain: Only<Electron.IpcMain, 'handle'> = {
  handle: (channel, handler) => void seen.handlers.set(channel, handler),
};

const rendererMembers: Only<Electron.IpcRenderer, 'invoke'> = {
  async invoke(channel, ...args) {
    const [{ webContents, url }] = seen.windows;
    const event = { sender: webContents, senderFrame: { url } } as unknown as Electron.IpcMainInvokeEvent;
    return structuredClone(await seen.handlers.get(channel)?.(event, ...structuredClone(args)));
  },
};
export const ipcRenderer = Object.assign(toPage, rendererMembers);

export const contextBridge: Only<Electron.ContextBridge, 'exposeInMainWorld'> = {
  exposeInMainWorld: (_, api) => void (seen.exposed = api),
};
export const webUtils: Electron.WebUtils = { getPathForFile: (file) => (file as { diskPath?: string }).diskPath ?? '' };

export const dialog: Only<Electron.Dialog, 'showOpenDialog' | 'showSaveDialog'> = {
  showOpenDialog: async () => ({ canceled: !seen.chosenPath, filePaths: seen.chosenPath ? [seen.chosenPath] : [] }),
  showSaveDialog: async () => ({ canceled: !seen.chosenPath, filePath: seen.chosenPath ?? '' }),
};

export const Menu: Only<typeof Electron.Menu, 'buildFromTemplate' | 'setApplicationMenu'> = {
  buildFromTemplate: (template) => ({ items: (seen.menu = template) }) as Electron.Menu,
  setApplicationMenu: () => undefined,
};

export const protocol: Only<Electron.Protocol, 'registerSchemesAsPrivileged' | 'handle'> = {
  registerSchemesAsPrivileged: () => undefined,
  handle: (_, handler) => void (seen.serve = handler),
};

const defaultSession: Only<Electron.Session, 'setPermissionRequestHandler' | 'setSpellCheckerEnabled'> & {
  webRequest: Only<Electron.WebRequest, 'onBeforeRequest'>;
} = {
  webRequest: { onBeforeRequest: (listener: unknown) => void (seen.filterRequest = listener) },
  setPermissionRequestHandler: (handler) => void (seen.decidePermission = handler),
  setSpellCheckerEnabled: () => undefined,
};
export const session = { defaultSession };

/** Starts the real engine, with a `process.parentPort` like the one that Electron gives it. */
export const utilityProcess: Only<typeof Electron.utilityProcess, 'fork'> = {
  fork(modulePath) {
    const child = fork(modulePath, { execArgv: ['--require', PARENT_PORT], serialization: 'advanced' });
    seen.engines.push(child);
    const members: Only<Electron.UtilityProcess, 'postMessage'> = {
      postMessage: (message) => void child.send(message, () => undefined),
    };
    return Object.assign(child, members) as unknown as Electron.UtilityProcess;
  },
};
