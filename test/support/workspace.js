import { basename } from 'node:path';
import { onTestFinished } from 'vitest';
import { forkEngine } from '../../main/workspace/engine-host.ts';
import { Workspace } from '../../main/workspace/workspace.ts';

/** A workspace with the real engine. `target` is where the next save or export goes. */
export function startWorkspace(stateFolder) {
  const session = { events: [], target: undefined };
  const workspace = new Workspace({
    stateFolder,
    spawnEngine: forkEngine,
    chooseTarget: async () => session.target && { path: session.target },
    notify: (event) => session.events.push(event),
  });
  onTestFinished(() => workspace.shutDown());
  const call = async (name, params = {}) => {
    const reply = await workspace.handle(name, params);
    if (reply.error) throw Object.assign(new Error(reply.error.message), reply.error);
    return reply.answer;
  };
  const open = (path) => call('open', { ticket: workspace.grant({ path, name: basename(path) }) });
  return Object.assign(session, { workspace, call, open });
}
