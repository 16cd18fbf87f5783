// What an edit could not keep is said at once, with Undo. What stops working by it is added as the results come in.
import { idsIn } from '../../engine/analysis/document/entry-ids.ts';
import { belongsTo, modelNames, testedModels } from '../../engine/analysis/document/model-names.ts';
import type { Catalogue } from '../../engine/analysis/requests/catalogue.ts';
import { isPending } from '../../engine/analysis/running/priority.ts';
import { listed } from '../../engine/base/wording.ts';
import { succeeded } from '../../engine/report/results.ts';
import { descriptionName, testName } from './entry-names.ts';
import { notices } from './notices.svelte.ts';
import type { Shown } from './pending.ts';
import { tableName, tablesOf } from './table-edits.ts';

/** What an edit tells about itself. */
export interface Telling {
  /** Something that is gone, or means something else now. */
  loss(...sentences: string[]): void;
  note(sentence: string): void;
}

interface Standing {
  /** Lasts through edits. */
  key: string;
  name: string;
  /** Undefined while it is being computed. */
  works?: boolean;
}

/** An entry that fails only because its model does is left out: the model speaks for it. */
function standings({ view: { run }, analysis }: Shown, catalogue: Catalogue): Standing[] {
  if (!run) return [];
  const { results, tables, lateProblems } = run;
  const works = (result: object): boolean | undefined => (isPending(result) ? undefined : succeeded(result));
  const failed = results.models.filter((model) => works(model) === false).map(({ name }) => name);
  const names = modelNames(analysis);
  const among = (list: 'tests' | 'summaries' | 'guides', name: (index: number) => string): Standing[] =>
    results[list].map((result, index) => {
      const isBlameless = testedModels({ test: '', ...analysis[list][index] }).some((model) => failed.includes(model));
      return { key: `${list} ${idsIn(analysis, list)[index]}`, name: name(index), works: isBlameless || works(result) };
    });
  const { steps = [] } = analysis;
  return [
    ...steps.map(({ name }, position) => ({
      key: `step ${position} of ${steps.length}`,
      name: typeof name === 'string' ? `the variable “${name}”` : `step ${position + 1}`,
      works: !lateProblems.some((late) => late.position === position),
    })),
    ...results.models.map((model) => {
      const parent = names.findIndex((name) => belongsTo(analysis, name, model.name));
      const key = `model ${idsIn(analysis, 'models')[parent]}${model.name.slice(names[parent].length)}`;
      return { key, name: model.name, works: works(model) };
    }),
    ...among('tests', (index) => testName(catalogue, analysis.tests[index])),
    ...among('summaries', (index) => `“${descriptionName(catalogue, analysis.summaries[index])}”`),
    ...among('guides', () => '“Which model?”'),
    ...tables.map((table, index) => ({
      key: `table ${idsIn(analysis, 'tables')[index]}`,
      name: `a column of ${tableName(tablesOf(analysis)[index], index)}`,
      works: isPending(table) ? undefined : !(succeeded(table) && table.absence),
    })),
  ];
}

export class Consequences implements Telling {
  private sentences: string[] = [];
  private isGrave = false;
  private notice?: number;
  /** What worked before the edits whose results are not all in. */
  private worked?: Set<string>;
  /** The model whose form was used: what that does to it is in plain view. */
  private edited?: string;
  private undo?: () => void;

  constructor(private readonly catalogue: Catalogue) {}

  loss(...sentences: string[]): void {
    this.sentences.push(...sentences);
    this.isGrave ||= sentences.length > 0;
  }

  note(sentence: string): void {
    this.sentences.push(sentence);
  }

  /** A new edit is being tried. */
  begin(): void {
    [this.sentences, this.isGrave] = [[], false];
  }

  /** The edit is made. `shown` are the results so far. */
  announce(shown: Shown | undefined, editedModel: string | undefined, undo: () => void): void {
    const working = shown ? standings(shown, this.catalogue).filter(({ works }) => works) : [];
    this.worked ??= new Set(working.map(({ key }) => key));
    [this.edited, this.undo] = [editedModel && `model ${editedModel}`, undo];
    this.show([]);
  }

  /** Holds the latest edit's results against those before it. */
  review(shown: Shown): void {
    const { worked } = this;
    if (!worked || !shown.view.run) return;
    const all = standings(shown, this.catalogue);
    const broken = all.filter(({ key, works }) => works === false && worked.has(key));
    const isBeingBuilt = all.some(({ key, works }) => key === this.edited && works === false);
    if (broken.length > 0 && !isBeingBuilt) this.show(broken.map(({ name }) => name));
    if (shown.view.run.pending.length === 0) this.worked = undefined;
  }

  /** After undo or redo, nothing of it holds. */
  forget(): void {
    this.begin();
    this.worked = undefined;
    this.show([]);
  }

  private show(broken: string[]): void {
    const lapse = broken.length > 0 ? [`Now ${listed(broken, 5)} cannot be computed.`] : [];
    const text = [...this.sentences, ...lapse].join('\n');
    if (this.notice !== undefined) notices.dismiss(this.notice);
    const tone = this.isGrave || broken.length > 0 ? 'caution' : 'plain';
    this.notice = text ? notices.show(text, tone, this.undo && { label: 'Undo', run: this.undo }) : undefined;
  }
}
