// The system's dialogs for choosing files.
import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import { DATA_EXTENSIONS } from '../../engine/data/read/extensions.ts';

const OPEN_FILTERS = [
  {
    name: 'Data and projects',
    extensions: ['panelist', ...DATA_EXTENSIONS, 'RData', 'zip', 'json', 'gal', 'geojson'],
  },
  { name: 'All files', extensions: ['*'] },
];

const startingFolder = (folder?: string): string => (folder && existsSync(folder) ? folder : app.getPath('documents'));

export async function chooseFileToOpen(window: BrowserWindow, folder?: string): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    defaultPath: startingFolder(folder),
    properties: ['openFile'],
    filters: OPEN_FILTERS,
  });
  return canceled ? undefined : filePaths[0];
}

export async function chooseFolder(window: BrowserWindow, start?: string): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'A folder for all tables and figures',
    buttonLabel: 'Export here',
    defaultPath: startingFolder(start),
    properties: ['openDirectory', 'createDirectory'],
  });
  return canceled ? undefined : filePaths[0];
}

async function mayReplace(window: BrowserWindow, path: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `“${basename(path)}” already exists. Replace it?`,
    detail: 'Its present content would be lost.',
    buttons: ['Choose Another Name', 'Replace'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

/** A path that ends in the extension of `name`. The system's dialog confirms only the name as it was typed. */
export async function chooseFileToWrite(
  window: BrowserWindow,
  name: string,
  folder?: string,
): Promise<string | undefined> {
  const extension = extname(name);
  let defaultPath = join(startingFolder(folder), name);
  for (;;) {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath,
      filters: [{ name: `${extension.slice(1).toUpperCase()} file`, extensions: [extension.slice(1)] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    if (canceled) return undefined;
    if (extname(filePath).toLowerCase() === extension.toLowerCase()) return filePath;
    defaultPath = filePath.replace(/\.$/, '') + extension;
    if (!existsSync(defaultPath) || (await mayReplace(window, defaultPath))) return defaultPath;
  }
}
