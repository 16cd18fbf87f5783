import { resolve } from 'node:path';
import { app } from 'electron';
import { lockDownSession, registerScheme } from './lockdown.ts';
import { MainWindow } from './window.ts';

/** Unpackaged, the first argument is the app's own folder. */
function fileArgument(): string | undefined {
  const file = process.argv.slice(app.isPackaged ? 1 : 2).find((argument) => !argument.startsWith('-'));
  return file && resolve(file);
}

let window: MainWindow | undefined;
let startupFile = fileArgument();

function open(path: unknown): void {
  if (typeof path !== 'string') window?.focus();
  else if (window) window.open(path);
  else startupFile = path;
}

if (app.requestSingleInstanceLock({ file: startupFile ?? null })) {
  registerScheme();
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { file?: unknown } | null)?.file));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  // The window quits the app itself, once its settings are written.
  app.on('window-all-closed', () => undefined);
  // Not awaited: Electron is never ready while this module is still loading.
  void app.whenReady().then(() => {
    lockDownSession();
    window = new MainWindow(startupFile);
  });
} else {
  app.quit();
}
