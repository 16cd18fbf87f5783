import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { EngineAnswers, EngineMethod, EngineParams } from '../../engine/analysis/requests.ts';
import { locateAmong } from '../../engine/analysis/files.ts';
import type { Analysis } from '../../engine/analysis/schema.ts';
import { Refusal, toProblem } from '../../engine/base/refusal.ts';
import { unknownName } from '../../engine/base/suggest.ts';
import { validate } from '../../engine/base/validate.ts';
import { replaceFile } from './atomic-write.ts';
import { Desk, findAbandoned, type Abandoned } from './desk.ts';
import { EngineHost, type SpawnEngine } from './engine-host.ts';
import { version } from './locations.ts';
import { fromFile, fromPastedText, fromSample, stem, type Content, type Grant } from './open-document.ts';
import { Preferences } from './preferences.ts';
import { writeProject } from './project-file.ts';
import {
  CALLS,
  type CallAnswers,
  type CallName,
  type CallParams,
  type OpenDocument,
  type Reply,
  type Welcome,
  type WorkspaceEvent,
  type Written,
} from './protocol.ts';
import { SAMPLES } from './samples.ts';
import { Supersession } from './supersession.ts';

/** Where a file is to be written. */
export interface Target {
  path: string;
  /** Set if `path` is only a stop on the way to the browser's downloads. */
  download?: string;
}

/** What differs between Electron and the browser. */
export interface Shell {
  stateFolder: string;
  spawnEngine: SpawnEngine;
  chooseTarget(suggestedName: string): Promise<Target | undefined>;
  notify(event: WorkspaceEvent): void;
}

interface Current extends Content {
  desk: Desk;
  /** The analysis as it was opened or last saved, in JSON. */
  baseline?: string;
}

type Handlers = { [Name in CallName]: (params: CallParams[Name]) => Promise<CallAnswers[Name]> | CallAnswers[Name] };

/** One window's document, its files and its engine. */
export class Workspace {
  readonly preferences: Preferences;
  /** A file to open as soon as the window is up. */
  startupTicket?: string;
  private readonly engine: EngineHost;
  private readonly desks: string;
  private readonly supersession = new Supersession();
  private readonly grants = new Map<string, Grant>();
  private current?: Current;

  constructor(private readonly shell: Shell) {
    this.preferences = new Preferences(shell.stateFolder);
    this.engine = new EngineHost(shell.spawnEngine, (event) => shell.notify(event));
    this.desks = join(shell.stateFolder, 'open');
  }

  get unsaved(): boolean {
    return this.current !== undefined && this.current.baseline !== JSON.stringify(this.current.analysis);
  }

  /** Lets the window open a file that the user has chosen, and gives the ticket for it. */
  grant(grant: Grant): string {
    const ticket = randomUUID();
    this.grants.set(ticket, grant);
    return ticket;
  }

  /** Answers a message from the window, which is not trusted to be well formed. */
  async handle(name: unknown, params: unknown): Promise<Reply> {
    try {
      if (typeof name !== 'string' || !Object.hasOwn(CALLS, name))
        throw unknownName('request', String(name), Object.keys(CALLS));
      const handler = this.handlers[name as CallName] as (params: unknown) => unknown;
      return { answer: (await handler(validate<unknown>(CALLS[name as CallName], params))) ?? null };
    } catch (error) {
      return { error: toProblem(error) };
    }
  }

  /** Unsaved work stays on disk, to be offered at the next start. */
  shutDown(): void {
    this.engine.stop();
    if (!this.unsaved) this.close();
  }

  private readonly handlers: Handlers = {
    start: () => this.welcome(),
    setTheme: ({ theme }) => this.preferences.change({ theme }).then(() => null),
    open: ({ ticket }) => this.redeem(ticket, (grant) => this.openFile(grant)),
    openRecent: ({ path }) => {
      if (!this.preferences.values.recent.includes(path))
        throw new Refusal('file', 'That is not one of the recent files.');
      return this.openFile({ path, name: basename(path) });
    },
    openSample: ({ name, study }) => {
      const sample = SAMPLES.find((candidate) => candidate.name === name);
      if (!sample)
        throw unknownName(
          'sample',
          name,
          SAMPLES.map((known) => known.name),
        );
      return this.replace((desk) => fromSample(desk, sample, study));
    },
    paste: ({ text }) => this.replace((desk) => fromPastedText(desk, text)),
    recover: async ({ id }) => {
      const abandoned = await this.abandoned(id);
      return this.replace(async () => ({ ...abandoned.draft, unsaved: true }), abandoned);
    },
    discard: async ({ id }) => {
      new Desk(this.desks, await this.abandoned(id)).clear();
      return null;
    },
    close: () => this.close(),
    attach: ({ ticket }) => this.redeem(ticket, (grant) => this.attach(grant)),
    reread: ({ file }) => {
      const path = new Map(this.opened().origins).get(file);
      return path === undefined ? null : this.attach({ path, name: basename(path) });
    },
    edit: ({ analysis }) => {
      this.supersession.note(analysis);
      return this.edit(analysis);
    },
    view: ({ analysis }) => this.view(analysis),
    page: (params) => this.ask('page', params),
    figures: (params) => this.ask('figures', params),
    code: (params) => this.ask('code', params),
    report: (params) => this.ask('report', params),
    draw: (params) => this.ask('draw', params),
    proposeJoin: (params) => this.ask('proposeJoin', params),
    clipboard: (params) => this.ask('clipboard', params),
    export: (params) => this.export(params),
    save: ({ analysis, elsewhere }) => this.save(analysis, elsewhere),
    cancel: () => {
      this.engine.stop();
      return null;
    },
  };

  private ask<M extends EngineMethod>(method: M, params: EngineParams[M]): Promise<EngineAnswers[M]> {
    return this.engine.ask(method, params, this.current?.desk.files ?? {});
  }

  private opened(): Current {
    if (!this.current) throw new Refusal('no-document', 'Nothing is open. Open a data file or a project first.');
    return this.current;
  }

  private describe({ name, analysis }: Current): OpenDocument {
    return { name, analysis, unsaved: this.unsaved };
  }

  private async welcome(): Promise<Welcome> {
    const { theme, recent } = this.preferences.values;
    const [catalogue, abandoned] = await Promise.all([this.ask('catalogue', {}), findAbandoned(this.desks)]);
    const ticket = this.startupTicket;
    this.startupTicket = undefined;
    return {
      version: version(),
      theme,
      catalogue,
      samples: SAMPLES,
      recent: recent.map((path) => ({ path, name: basename(path) })),
      recoverable: abandoned.map(({ id, draft }) => ({
        id,
        name: draft.name,
        savedAt: draft.savedAt,
        models: draft.analysis.models.length,
      })),
      document: this.current && this.describe(this.current),
      ticket,
    };
  }

  private async abandoned(id: string): Promise<Abandoned> {
    const found = (await findAbandoned(this.desks)).find((candidate) => candidate.id === id);
    if (!found)
      throw new Refusal('file', 'That unsaved work is no longer there. Another window may have recovered it.');
    return found;
  }

  private async redeem<T>(ticket: string, use: (grant: Grant) => Promise<T>): Promise<T> {
    const grant = this.grants.get(ticket);
    if (!grant) throw new Refusal('file', 'That file is no longer at hand. Choose it again.');
    this.grants.delete(ticket);
    return use(grant).finally(() => grant.temporary && rm(grant.path, { force: true }));
  }

  private async openFile(grant: Grant): Promise<OpenDocument> {
    const document = await this.replace((desk) => fromFile(desk, grant));
    if (!grant.temporary) await this.preferences.remember(grant.path);
    return document;
  }

  /** The open document gives way only once the new one has loaded. */
  private async replace(load: (desk: Desk) => Promise<Content>, adopted?: Abandoned): Promise<OpenDocument> {
    const desk = new Desk(this.desks, adopted);
    const content = await load(desk).catch((error: unknown) => {
      desk.clear();
      throw error;
    });
    this.close();
    this.current = { ...content, desk, baseline: content.unsaved ? undefined : JSON.stringify(content.analysis) };
    await this.edit(content.analysis);
    return this.describe(this.current);
  }

  private close(): null {
    // A new process gives the old data's memory back at once.
    if (this.current) this.engine.stop();
    this.current?.desk.clear();
    this.current = undefined;
    return null;
  }

  private async attach({ path, name, temporary }: Grant): Promise<{ file: string }> {
    const current = this.opened();
    const file = await current.desk.take(path, name);
    if (!temporary) current.origins = [...(current.origins ?? []), [file, path]];
    return { file };
  }

  private async edit(analysis: Analysis): Promise<{ unsaved: boolean }> {
    const current = this.opened();
    current.analysis = analysis;
    const { unsaved } = this;
    await current.desk.keepDraft(unsaved ? { name: current.name, analysis } : undefined);
    return { unsaved };
  }

  private view(analysis: Analysis): Promise<CallAnswers['view']> {
    return this.supersession.watch(analysis, (stopFile) => this.ask('view', { analysis, stopFile }));
  }

  private async export({ name, ...request }: CallParams['export']): Promise<Written | null> {
    const target = await this.shell.chooseTarget(`${name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-')}.${request.format}`);
    if (!target) return null;
    const warnings = await replaceFile(target.path, (path) => this.ask('export', { ...request, path }));
    return { name: basename(target.path), download: target.download, warnings };
  }

  private async save(analysis: Analysis, elsewhere: boolean): Promise<Written | null> {
    const current = this.opened();
    const known = elsewhere || current.path === undefined ? undefined : { path: current.path };
    const target: Target | undefined = known ?? (await this.shell.chooseTarget(`${current.name}.panelist`));
    if (!target) return null;
    // Work must be saveable even when it cannot be computed; its defaults then stay unwritten.
    const view = await this.ask('view', { analysis }).catch(() => undefined);
    await writeProject(
      target.path,
      view?.run?.resolved ?? analysis,
      view?.run?.results,
      locateAmong(current.desk.files),
    );
    if (!target.download) await this.preferences.remember(target.path);
    Object.assign(current, {
      name: stem(target.path),
      path: target.download ? undefined : target.path,
      baseline: JSON.stringify(analysis),
    });
    await this.edit(current.analysis);
    return { name: basename(target.path), download: target.download, warnings: [] };
  }
}
