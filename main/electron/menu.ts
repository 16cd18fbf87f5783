import { basename } from 'node:path';
import type { ContextMenuParams, MenuItemConstructorOptions } from 'electron';
import type { Command } from '../workspace/protocol.ts';

interface MenuContext {
  recent: readonly string[];
  command(command: Command): void;
  open(path: string): void;
}

const separator: MenuItemConstructorOptions = { type: 'separator' };

/** The page hears these shortcuts first, and they come here only if it has let them pass. */
export function menuTemplate({ recent, command, open }: MenuContext): MenuItemConstructorOptions[] {
  const mac = process.platform === 'darwin';
  const item = (label: string, accelerator: string, name: Command): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => command(name),
  });
  const recentItems = recent.map((path) => ({ label: basename(path).replaceAll('&', '&&'), click: () => open(path) }));
  const file: MenuItemConstructorOptions[] = [
    item('Open…', 'CmdOrCtrl+O', 'open'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
    separator,
    item('Save', 'CmdOrCtrl+S', 'save'),
    item('Save As…', 'CmdOrCtrl+Shift+S', 'save-as'),
    separator,
    item('Close Project', 'CmdOrCtrl+W', 'close'),
  ];
  const edit: MenuItemConstructorOptions[] = [
    item('Undo', 'CmdOrCtrl+Z', 'undo'),
    item('Redo', 'CmdOrCtrl+Shift+Z', 'redo'),
    separator,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    separator,
    item('Add Model', 'CmdOrCtrl+Enter', 'add-model'),
  ];
  return [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    { label: 'File', submenu: mac ? file : [...file, { role: 'quit' }] },
    { label: 'Edit', submenu: edit },
    {
      label: 'View',
      submenu: [
        item('Commands…', 'CmdOrCtrl+K', 'palette'),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        // The role's own key is +, which takes Shift on most keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
    { role: 'help', submenu: [item('Manual', 'F1', 'manual'), ...(mac ? [] : [{ role: 'about' } as const])] },
  ];
}

/** Empty where there is nothing to edit or copy. */
export function contextMenuTemplate(
  { isEditable, selectionText, editFlags }: ContextMenuParams,
  command: MenuContext['command'],
): MenuItemConstructorOptions[] {
  if (!isEditable) return selectionText.trim() ? [{ role: 'copy' }] : [];
  return [
    { label: 'Undo', click: () => command('undo') },
    { label: 'Redo', click: () => command('redo') },
    separator,
    { role: 'cut', enabled: editFlags.canCut },
    { role: 'copy', enabled: editFlags.canCopy },
    { role: 'paste', enabled: editFlags.canPaste },
    separator,
    { role: 'selectAll', enabled: editFlags.canSelectAll },
  ];
}
