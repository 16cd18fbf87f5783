// Everything the window shows of an analysis. It goes as far along the road as it can, and says where it stopped.
import { unlessSuperseded } from '../base/progress.ts';
import { Refusal, toProblem, type Problem } from '../base/refusal.ts';
import { guessIndex } from '../data/guess-index.ts';
import { repeatedRows } from '../data/panel.ts';
import type { Source } from '../data/source.ts';
import type { Locate } from './files.ts';
import { describeColumns, pageOf, type ColumnInfo, type Page } from './grid.ts';
import type { PageRequest } from './request-schemas.ts';
import { runStudy, type Run } from './run.ts';
import type { Analysis } from './schema.ts';
import type { Session } from './session.ts';
import type { Study } from './study.ts';

export interface View {
  source?: Omit<Source, 'table'> & { rowCount: number };
  /** Offered while the analysis names no unit. */
  guess?: Analysis['panel'];
  columns: ColumnInfo[];
  /** The main file and each joined one as it was read, before any reshaping; absent if it cannot be. */
  files: ({ columns: string[]; detected: Source['detected'] } | undefined)[];
  /** What keeps the file from being read, indexed or filtered. */
  problem?: Problem;
  run?: Run;
}

async function filesAsRead(session: Session, { data }: Analysis, locate: Locate): Promise<View['files']> {
  const files: View['files'] = [];
  for (const [index, spec] of [data, ...(data.join ?? [])].entries()) {
    try {
      const { table, detected } = await session.file(spec, index === 0 ? 'data' : `data.join.${index - 1}`, locate);
      files.push({ columns: [...table.columns.keys()], detected });
    } catch {
      // The refusal comes again, and is shown, when the source is loaded.
      files.push(undefined);
    }
  }
  return files;
}

export async function viewOf(
  session: Session,
  analysis: Analysis,
  locate: Locate,
  isSuperseded = () => false,
): Promise<View> {
  const view: View = { columns: [], files: await filesAsRead(session, analysis, locate) };
  try {
    const source = await session.source(analysis.data, analysis.panel, locate);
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
    const { study } = await session.study(analysis, locate, isSuperseded);
    view.columns = describeColumns(study.dataset.panel.table, study.dataset);
    return { ...view, run: unlessSuperseded(isSuperseded, () => runStudy(study, source)) };
  } catch (error) {
    return { ...view, problem: toProblem(error) };
  }
}

function keptRows({ dataset }: Study): Uint8Array | undefined {
  try {
    const kept = new Uint8Array(dataset.whole.size);
    for (const row of dataset.sample.rows) kept[row] = 1;
    return kept;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export async function pageView(session: Session, request: PageRequest, locate: Locate): Promise<Page> {
  const { analysis } = request;
  const { table } = await session.source(analysis.data, analysis.panel, locate);
  if (request.rows === 'repeated') {
    const repeated = repeatedRows(table, analysis.panel);
    return pageOf(repeated.table, request, { only: repeated.rows });
  }
  const { study } = await session.study(analysis, locate).catch(() => ({ study: undefined }));
  if (!study) return pageOf(table, request, {});
  const { dataset } = study;
  return pageOf(dataset.panel.table, request, { dataset, kept: study.remember('kept rows', () => keptRows(study)) });
}
