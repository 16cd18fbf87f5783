import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, WorkspaceEvent } from '../workspace/protocol.ts';
import { CHANNELS } from './channels.ts';

const bridge: Bridge = {
  call: (name, params) => ipcRenderer.invoke(CHANNELS.call, name, params),
  listen(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event: WorkspaceEvent) => listener(event));
    void ipcRenderer.invoke(CHANNELS.listen);
  },
  pickFile: () => ipcRenderer.invoke(CHANNELS.pick),
  // The page hands over a File and never a path, so it can open only what the user dropped.
  acceptFile: (file) => ipcRenderer.invoke(CHANNELS.drop, webUtils.getPathForFile(file)),
  quit: () => void ipcRenderer.invoke(CHANNELS.quit),
};

contextBridge.exposeInMainWorld('panelist', bridge);
