// A workspace for each tab, so that two tabs are two programs, and neither writes over the other's work.
import type { ServerResponse } from 'node:http';
import { basename } from 'node:path';
import { forkEngine } from '../workspace/engine-host.ts';
import { Preferences } from '../workspace/preferences.ts';
import { Workspace, type Shell } from '../workspace/workspace.ts';

interface Tab {
  workspace: Workspace;
  listeners: Set<ServerResponse>;
  /** Set once its page has gone. The next new tab takes over what it had open. */
  isLeft?: boolean;
}

export class Tabs {
  private readonly tabs = new Map<string, Tab>();
  private readonly preferences: Preferences;

  constructor(
    private readonly shell: Pick<Shell, 'stateFolder' | 'chooseTarget'>,
    /** What the first tab opens. */
    private readonly file?: string,
  ) {
    this.preferences = new Preferences(shell.stateFolder);
  }

  workspaceOf(id: string): Workspace {
    return this.tabOf(id).workspace;
  }

  listen(id: string, response: ServerResponse): void {
    const tab = this.tabOf(id);
    tab.listeners.add(response);
    response.on('close', () => {
      tab.listeners.delete(response);
      tab.isLeft = tab.listeners.size === 0;
    });
  }

  shutDown(): void {
    for (const { workspace } of this.tabs.values()) workspace.shutDown();
  }

  private tabOf(id: string): Tab {
    const tab = this.tabs.get(id) ?? this.takenOver() ?? this.started();
    tab.isLeft = false;
    this.tabs.set(id, tab);
    return tab;
  }

  private takenOver(): Tab | undefined {
    const [id = '', tab] = [...this.tabs].findLast(([, { isLeft }]) => isLeft) ?? [];
    if (tab) this.tabs.delete(id);
    return tab;
  }

  /** A further tab opens the project that the latest has open, as it is on disk. */
  private started(): Tab {
    const listeners = new Set<ServerResponse>();
    const notify: Shell['notify'] = (event) =>
      listeners.forEach((listener) => listener.write(`data: ${JSON.stringify(event)}\n\n`));
    const workspace = new Workspace({ ...this.shell, spawnEngine: forkEngine, notify }, this.preferences);
    const path = this.tabs.size === 0 ? this.file : [...this.tabs.values()].at(-1)?.workspace.projectPath;
    if (path) workspace.startupTicket = workspace.grant({ path, name: basename(path) });
    return { workspace, listeners };
  }
}
