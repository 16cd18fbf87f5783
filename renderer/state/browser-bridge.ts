// The bridge of the browser shell. Addresses are relative, so they carry the page's token.
import type { Bridge, Reply, WorkspaceEvent } from '../../main/workspace/protocol.ts';

const UNREACHABLE = 'Panelist is no longer running. Start it again: it will offer to recover any unsaved work.';

async function post(route: string, body: BodyInit): Promise<Reply> {
  try {
    return (await (await fetch(route, { method: 'POST', body })).json()) as Reply;
  } catch {
    return { error: { code: 'unreachable', message: UNREACHABLE } };
  }
}

function askForFile(): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  return new Promise((resolve) => {
    for (const event of ['change', 'cancel']) input.addEventListener(event, () => resolve(input.files?.[0]));
    input.click();
  });
}

const upload = (file: File): Promise<Reply> => post(`upload/${encodeURIComponent(file.name)}`, file);

export const browserBridge: Bridge = {
  call: (name, params) => post(`call/${name}`, JSON.stringify(params)),
  listen: (listener) =>
    new EventSource('events').addEventListener('message', ({ data }) => listener(JSON.parse(data) as WorkspaceEvent)),
  pickFile: () => askForFile().then((file) => (file ? upload(file) : { answer: null })),
  acceptFile: upload,
};
