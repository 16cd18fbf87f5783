import { reportProgress } from '../base/progress.ts';
import { indexPanel, type Panel } from '../data/panel.ts';
import { loadSource, type Source } from '../data/source.ts';
import type { SourceSpec } from '../data/source-schema.ts';
import { Latest } from './memo.ts';
import { filesOf, type Locate } from './files.ts';
import type { Analysis } from './schema.ts';
import { Study } from './study.ts';

export interface OpenStudy {
  source: Source;
  study: Study;
}

const USES_A_MODEL = /\b(fitted|residual|effect)`?\s*\(/;

/** Keeps each stage from file to study for as long as what it depends on stays the same. */
export class Session {
  private readonly sources = new Latest<Promise<Source>>();
  private readonly panels = new Latest<Panel>();
  private readonly studies = new Latest<Study>();

  source(data: SourceSpec, keys: { unit?: string; time?: string }, locate: Locate): Promise<Source> {
    return this.sources.get([data, data.reshape && [keys.unit, keys.time], filesOf(data).map(locate)], () => {
      this.studies.forget();
      this.panels.forget();
      return loadSource(data, keys, locate);
    });
  }

  async study(analysis: Analysis, locate: Locate): Promise<OpenStudy> {
    const source = await this.source(analysis.data, analysis.panel, locate);
    const panel = this.panels.get(analysis.panel, () => {
      this.studies.forget();
      reportProgress('Indexing the panel');
      return indexPanel(source.table, analysis.panel);
    });
    const { variables = {}, filter = '', balanced, models } = analysis;
    const dependsOnModels = [filter, ...Object.values(variables)].some((text) => USES_A_MODEL.test(text));
    const study = this.studies.get(
      [variables, filter, balanced, dependsOnModels && models],
      () => new Study(panel, analysis),
    );
    study.analysis = analysis;
    return { source, study };
  }
}
