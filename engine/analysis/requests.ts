// What the engine process answers. A request carries the whole analysis, so the process holds nothing but caches.
import { existsSync } from 'node:fs';
import type { Progress } from '../base/progress.ts';
import type { Problem } from '../base/refusal.ts';
import { proposeJoin } from '../data/shape/propose-join.ts';
import type { JoinSpec } from '../data/source-schema.ts';
import type { Language } from '../model/code/declaration.ts';
import { ScriptData } from '../report/code/script-data.ts';
import type { Document } from '../report/document.ts';
import type { Figure } from '../charts/figure.ts';
import { firstDraw } from '../simulation/draw.ts';
import { catalogue, type Catalogue } from './catalogue.ts';
import { clipboardOf, exportSubject, type ClipboardForms } from './exports.ts';
import { locateAmong, type Locate } from './files.ts';
import type { Page } from './grid.ts';
import { paperOf } from './paper.ts';
import type { ExportRequest, PageRequest } from './request-schemas.ts';
import { runStudy } from './run.ts';
import type { Analysis } from './schema.ts';
import { scriptOf } from './scripts.ts';
import type { Session } from './session.ts';
import { figuresOf } from './subjects.ts';
import { pageView, viewOf, type View } from './view.ts';

export interface EngineParams {
  catalogue: object;
  /** A busy process hears no messages, so the sign to give up is a file at `stopFile`. */
  view: { analysis: Analysis; stopFile?: string };
  page: PageRequest;
  figures: Omit<ExportRequest, 'format'>;
  code: { analysis: Analysis; model: string };
  report: { analysis: Analysis };
  draw: { analysis: Analysis; index: number };
  proposeJoin: { analysis: Analysis; file: string };
  clipboard: Omit<ExportRequest, 'format'>;
  export: ExportRequest & { path: string };
}

export interface EngineAnswers {
  catalogue: Catalogue;
  view: View;
  page: Page;
  figures: Figure[];
  code: Record<Language, string>;
  report: Document;
  /** Tab-separated. */
  draw: string;
  proposeJoin: JoinSpec;
  clipboard: ClipboardForms;
  /** Warnings. */
  export: string[];
}

export type EngineMethod = keyof EngineParams;

export interface EngineRequest {
  method: EngineMethod;
  params: unknown;
  /** The only files that may be read, by their name in the analysis. */
  files: Record<string, string>;
}

export type EngineMessage = { answer: unknown } | { error: Problem } | { progress: Progress };

type Handler<Params, Answer> = (session: Session, params: Params, locate: Locate) => Promise<Answer>;

const HANDLERS: { [M in EngineMethod]: Handler<EngineParams[M], EngineAnswers[M]> } = {
  catalogue: async () => catalogue(),
  view: (session, { analysis, stopFile }, locate) =>
    viewOf(session, analysis, locate, () => stopFile !== undefined && existsSync(stopFile)),
  page: pageView,
  async figures(session, { analysis, subject }, locate) {
    const { study, source } = await session.study(analysis, locate);
    return figuresOf(study, runStudy(study, source), subject);
  },
  async code(session, { analysis, model }, locate) {
    const { study, source } = await session.study(analysis, locate);
    const [run, data] = [runStudy(study, source), new ScriptData(study.dataset)];
    return { r: scriptOf(study, run, data, 'r', model), stata: scriptOf(study, run, data, 'stata', model) };
  },
  async report(session, { analysis }, locate) {
    const { study, source } = await session.study(analysis, locate);
    return paperOf(study, runStudy(study, source));
  },
  draw: async (_, { analysis, index }) => firstDraw(analysis.simulations[index] ?? {}),
  async proposeJoin(session, { analysis: { data, panel }, file }, locate) {
    const { table } = await session.source(data, panel, locate);
    return proposeJoin(table, panel, file, await session.file({ file }, `data.join.${data.join?.length ?? 0}`, locate));
  },
  clipboard: async (session, { analysis, subject }, locate) =>
    clipboardOf(await session.study(analysis, locate), subject),
  export: async (session, { analysis, subject, format, path }, locate) =>
    exportSubject(await session.study(analysis, locate), subject, format, path, locate),
};

export function answer(session: Session, { method, params, files }: EngineRequest): Promise<unknown> {
  return (HANDLERS[method] as Handler<unknown, unknown>)(session, params, locateAmong(files));
}
