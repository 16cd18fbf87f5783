// Everything the window shows of an analysis. It goes as far along the road as it can, and says where it stopped.
import { unlessSuperseded } from '../base/progress.ts';
import { Refusal, toProblem, type Problem } from '../base/refusal.ts';
import { guessIndex } from '../data/guess-index.ts';
import { repeatedRows } from '../data/panel.ts';
import type { Note } from '../data/note.ts';
import { mainSpecs, type Source } from '../data/source.ts';
import type { Locate } from './files.ts';
import { describeColumns, pageOf, type ColumnInfo, type Page } from './grid.ts';
import type { PageRequest } from './request-schemas.ts';
import { runAnalysis, type Run } from './run.ts';
import type { Analysis } from './schema.ts';
import type { EngineCache } from './cache.ts';
import type { Runner } from './runner.ts';

export interface View {
  source?: Omit<Source, 'table'> & { rowCount: number };
  /** Offered while the analysis names no unit. */
  guess?: Analysis['panel'];
  columns: ColumnInfo[];
  /** The main file and each joined one as it was read, before any reshaping; absent if it cannot be. */
  files: ({ columns: string[]; detected: Source['detected'] } | undefined)[];
  /** What keeps the file from being read, indexed or filtered. */
  problem?: Problem;
  /** How the time was understood. */
  timeNotes?: Note[];
  run?: Run;
}

async function filesAsRead(cache: EngineCache, { data }: Analysis, locate: Locate): Promise<View['files']> {
  const files: View['files'] = [];
  for (const [index, spec] of [mainSpecs(data)[0], ...(data.join ?? [])].entries()) {
    try {
      const { table, detected } = await cache.file(spec, index === 0 ? 'data' : `data.join.${index - 1}`, locate);
      files.push({ columns: [...table.columns.keys()], detected });
    } catch {
      // The refusal comes again, and is shown, when the source is loaded.
      files.push(undefined);
    }
  }
  return files;
}

export async function viewOf(
  cache: EngineCache,
  analysis: Analysis,
  locate: Locate,
  isSuperseded = () => false,
): Promise<View> {
  const view: View = { columns: [], files: await filesAsRead(cache, analysis, locate) };
  try {
    const source = await cache.source(analysis.data, analysis.panel, locate);
    const { table, ...facts } = source;
    view.source = { ...facts, rowCount: table.rowCount };
    view.columns = describeColumns(table);
    if (analysis.panel.unit === '')
      return {
        ...view,
        guess:
          source.layout && !source.layout.reshape
            ? { unit: source.layout.unit, time: source.layout.time }
            : guessIndex(table),
      };
    const { runner } = await cache.load(analysis, locate, isSuperseded);
    view.timeNotes = runner.dataset.panel.notes;
    view.columns = describeColumns(runner.dataset.panel.table, runner.dataset);
    return { ...view, run: unlessSuperseded(isSuperseded, () => runAnalysis(runner, source)) };
  } catch (error) {
    return { ...view, problem: toProblem(error) };
  }
}

function keptRows({ dataset }: Runner): Uint8Array | undefined {
  try {
    const kept = new Uint8Array(dataset.whole.size);
    for (const row of dataset.sample.rows) kept[row] = 1;
    return kept;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export async function pageView(cache: EngineCache, request: PageRequest, locate: Locate): Promise<Page> {
  const { analysis } = request;
  const { table } = await cache.source(analysis.data, analysis.panel, locate);
  if (request.rows === 'repeated') {
    const repeated = repeatedRows(table, analysis.panel);
    return pageOf(repeated.table, request, { only: repeated.rows });
  }
  const { runner } = await cache.load(analysis, locate).catch(() => ({ runner: undefined }));
  if (!runner) return pageOf(table, request, {});
  const { dataset } = runner;
  return pageOf(dataset.panel.table, request, { dataset, kept: runner.remember('kept rows', () => keptRows(runner)) });
}
