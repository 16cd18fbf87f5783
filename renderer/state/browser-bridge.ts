// The bridge of the browser shell. Addresses are relative, so they carry the page's token.
import type { Bridge, Reply, WorkspaceEvent } from '../../main/workspace/protocol.ts';

const UNREACHABLE = 'Panelist is no longer running. Start it again: it will offer to recover any unsaved work.';

/** A tab keeps its id when it is reloaded. A duplicated tab inherits it, but finds it held, and takes another. */
function claimTab(id = sessionStorage.getItem('tab') ?? crypto.randomUUID()): Promise<string> {
  return new Promise((resolve) => {
    void navigator.locks.request(id, { ifAvailable: true }, (lock) => {
      if (!lock) return resolve(claimTab(crypto.randomUUID()));
      sessionStorage.setItem('tab', id);
      resolve(id);
      return new Promise(() => undefined);
    });
  });
}

let claimed: Promise<string> | undefined;
const tab = (): Promise<string> => (claimed ??= claimTab());

async function post(route: string, body: BodyInit): Promise<Reply> {
  try {
    return (await (
      await fetch(route, { method: 'POST', body, headers: { 'panelist-tab': await tab() } })
    ).json()) as Reply;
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
    void tab().then((id) =>
      new EventSource(`events/${id}`).addEventListener('message', ({ data }) =>
        listener(JSON.parse(data) as WorkspaceEvent),
      ),
    ),
  pickFile: () => askForFile().then((file) => (file ? upload(file) : { answer: null })),
  acceptFile: upload,
};
