// Everything the window shows of an analysis. It goes as far along the road as it can, and says where it stopped.
import { toProblem, type Problem } from '../base/refusal.ts';
import { aggregatesIn } from '../data/aggregates.ts';
import { guessIndex } from '../data/guess-index.ts';
import type { Note } from '../data/note.ts';
import { mainSpecs, type Source } from '../data/source.ts';
import type { StepReport } from '../data/steps/report.ts';
import { findColumn } from '../data/table.ts';
import type { Locate } from './files.ts';
import { describeColumns, type ColumnInfo } from './grid.ts';
import { runAnalysis, type Run } from './run.ts';
import type { Analysis } from './schema.ts';
import type { EngineCache } from './cache.ts';
import type { Demand } from './demand.ts';

export interface View {
  source?: Omit<Source, 'table'> & { rowCount: number; columns: string[] };
  /** What each step did, up to one that failed. */
  steps: StepReport[];
  /** Units that are sums of others. */
  aggregates?: string[];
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
  demand: Demand = {},
): Promise<View> {
  const view: View = { columns: [], steps: [], files: await filesAsRead(cache, analysis, locate) };
  try {
    const { table: read, ...source } = await cache.sourceOf(analysis, locate);
    view.source = { ...source, rowCount: read.rowCount, columns: [...read.columns.keys()] };
    const { table, reports, refusal } = await cache.prepared(analysis, locate);
    view.steps = reports;
    view.columns = describeColumns(table);
    if (refusal) throw refusal;
    if (analysis.panel.unit === '')
      return {
        ...view,
        guess:
          source.layout && !source.layout.reshape
            ? { unit: source.layout.unit, time: source.layout.time }
            : guessIndex(table),
      };
    const { runner, source: prepared } = await cache.load(analysis, locate, demand);
    view.aggregates = aggregatesIn(findColumn(table, analysis.panel.unit));
    view.timeNotes = runner.dataset.panel.notes;
    view.columns = describeColumns(runner.dataset.panel.table, runner.dataset);
    return { ...view, run: runAnalysis(runner, prepared, demand) };
  } catch (error) {
    return { ...view, problem: toProblem(error) };
  }
}
