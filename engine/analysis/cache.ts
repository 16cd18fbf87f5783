import { reportProgress } from '../base/progress.ts';
import { indexPanel, type Panel } from '../data/panel.ts';
import { readDataFile, type DataFile } from '../data/read/file.ts';
import { loadSource, type PanelNames, type Source } from '../data/source.ts';
import { readingOptions, type FileSpec, type SourceSpec } from '../data/source-schema.ts';
import { Latest, Memo } from './memo.ts';
import { filesOf, type Locate } from './files.ts';
import type { Analysis } from './schema.ts';
import { Simulations } from './simulations.ts';
import { Runner } from './runner.ts';

export interface Loaded {
  source: Source;
  runner: Runner;
}

const USES_A_MODEL = /\b(fitted|residual|effect)`?\s*\(/;

/** Keeps each stage from file to runner for as long as what it depends on stays the same. */
export class EngineCache {
  private readonly files = new Memo<Promise<DataFile>>();
  private readonly sources = new Latest<Promise<Source>>();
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
      try {
        return await loadSource(data, panel, (spec, path, visit) => this.file(spec, path, locate, visit));
      } finally {
        this.files.sweep();
      }
    });
  }

  async load(analysis: Analysis, locate: Locate, isSuperseded?: () => boolean): Promise<Loaded> {
    this.locate = locate;
    const source = await this.source(analysis.data, analysis.panel, locate);
    const panel = this.panels.get(analysis.panel, () => {
      this.runners.forget();
      reportProgress('Indexing the panel');
      return indexPanel(source.table, analysis.panel);
    });
    const { variables = {}, filter = '', balanced, neighbours, models, tests, guides, summaries } = analysis;
    const dependsOnModels = USES_A_MODEL.test(JSON.stringify([filter, variables, models, tests, guides, summaries]));
    const runner = this.runners.get(
      [variables, filter, balanced, neighbours, dependsOnModels && models],
      () => new Runner(panel, analysis, (file) => this.locate(file)),
    );
    runner.simulations = await this.simulations.of(analysis.simulations, isSuperseded);
    runner.analysis = analysis;
    return { source, runner };
  }
}
