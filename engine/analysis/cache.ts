import { basename } from 'node:path';
import { reportProgress } from '../base/progress.ts';
import { indexPanel, type Panel } from '../data/panel.ts';
import { readDataFile, type DataFile } from '../data/read/file.ts';
import { loadSource, type PanelNames, type Source } from '../data/source.ts';
import { readingOptions, type FileSpec, type SourceSpec } from '../data/source-schema.ts';
import { sourceIndex } from '../data/steps/names.ts';
import { Preparation, type Plan, type Prepared } from '../data/steps/preparation.ts';
import { stepTitle } from '../data/steps/schema.ts';
import type { Table } from '../data/table.ts';
import { Latest, Memo } from './memo.ts';
import { filesOf, filesOfStep, type Locate } from './files.ts';
import type { Analysis } from './schema.ts';
import { Simulations } from './simulations.ts';
import { Runner } from './runner.ts';
import type { Demand } from './demand.ts';

export interface Loaded {
  source: Source;
  runner: Runner;
  demand?: Demand;
}

const USES_A_MODEL = /\b(fitted|residual|effect)`?\s*\(/;

/** Keeps each stage from file to runner for as long as what it depends on stays the same. */
export class EngineCache {
  private readonly files = new Memo<Promise<DataFile>>();
  private readonly sources = new Latest<Promise<Source>>();
  private readonly stepFiles = new Memo<Promise<DataFile>>();
  private readonly preparations = new Latest<Preparation>();
  /** What the panel was indexed from. */
  private indexed?: Table;
  private readonly panels = new Latest<Panel>();
  private readonly runners = new Latest<Runner>();
  private readonly simulations = new Simulations();
  /** The latest request's, since a runner outlives the request that made it. */
  private locate: Locate = (file) => file;

  /** A file stays read while only its reshaping or its joins change. */
  file(spec: FileSpec, path: string, locate: Locate, visit?: object): Promise<DataFile> {
    const reading = readingOptions(spec);
    const location = locate(spec.file);
    return this.files.get([reading, path, location], () => readDataFile(reading, location, path, visit));
  }

  source(data: SourceSpec, panel: PanelNames, locate: Locate): Promise<Source> {
    const isReshaped = [data, ...(data.join ?? [])].some(({ reshape }) => reshape);
    return this.sources.get([data, isReshaped && [panel.unit, panel.time], filesOf(data).map(locate)], async () => {
      this.runners.forget();
      this.panels.forget();
      this.preparations.forget();
      this.indexed = undefined;
      try {
        return await loadSource(data, panel, (spec, path, visit) => this.file(spec, path, locate, visit));
      } finally {
        this.files.sweep();
      }
    });
  }

  /** The table that the steps start from. */
  sourceOf({ data, steps = [], panel }: Analysis, locate: Locate): Promise<Source> {
    return this.source(data, sourceIndex(steps, panel), locate);
  }

  /** The data after `count` steps, or after all. */
  async prepared(analysis: Analysis, locate: Locate, count?: number): Promise<Prepared> {
    const { data, steps = [], panel } = analysis;
    const { table, detected } = await this.sourceOf(analysis, locate);
    const { missing, notMissing, dateOrder, firstYear, epoch } = data;
    const rules = { missing, notMissing, dateOrder: dateOrder ?? detected.dateOrder, firstYear, epoch };
    let hasRead = false;
    const plan: Plan = {
      steps,
      panel,
      mainFile: basename(data.file),
      reading: { ...rules, decimal: detected.decimal ?? '.', path: 'data', placeOf: (row) => `row ${row + 1}` },
      locationsOf: (step) => filesOfStep(step).map(locate),
      open: (spec, path, visit) => {
        const [reading, location] = [readingOptions(spec), locate(spec.file)];
        hasRead = true;
        return this.stepFiles.get([reading, path, location], () => readDataFile(reading, location, path, visit));
      },
    };
    const preparation = this.preparations.get('of the source', () => new Preparation(table));
    const prepared = await preparation.after(plan, Math.min(count ?? Infinity, steps.length));
    if (hasRead) this.stepFiles.sweep();
    return prepared;
  }

  async load(analysis: Analysis, locate: Locate, demand: Demand = {}): Promise<Loaded> {
    this.locate = locate;
    const { table, reports, refusal } = await this.prepared(analysis, locate);
    if (refusal) throw refusal;
    const read = await this.sourceOf(analysis, locate);
    const said = (analysis.steps ?? []).flatMap(({ step }, position) =>
      reports[position].warnings.map((warning) => `${stepTitle(step, position)}: ${warning}`),
    );
    const source = { ...read, table, steps: reports, warnings: [...read.warnings, ...said] };
    if (this.indexed !== table) this.panels.forget();
    this.indexed = table;
    const panel = this.panels.get(analysis.panel, () => {
      this.runners.forget();
      reportProgress('Indexing the panel');
      return indexPanel(source.table, analysis.panel);
    });
    const { variables = {}, filter = '', balanced, neighbours, models, tests, guides, summaries } = analysis;
    const dependsOnModels = USES_A_MODEL.test(
      JSON.stringify([filter, variables, models, analysis.controlSets, tests, guides, summaries]),
    );
    const runner = this.runners.get(
      [
        variables,
        filter,
        balanced,
        neighbours,
        dependsOnModels && [models, analysis.controlSets, analysis.tables.filter(({ commonSample }) => commonSample)],
      ],
      () => new Runner(panel, analysis, (file) => this.locate(file)),
    );
    runner.simulations = await this.simulations.of(analysis, demand);
    runner.analysis = analysis;
    return { source, runner, demand };
  }
}
