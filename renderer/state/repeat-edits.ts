// The copies of a repeated model.
import { belongsTo, modelNames, pinNames } from '../../engine/analysis/document/model-names.ts';
import type { ModelSpec } from '../../engine/analysis/document/schema.ts';
import { isGiven } from '../../engine/base/fields.ts';
import { isSame } from '../../engine/base/records.ts';
import { withoutBackticks } from '../../engine/data/expression/print.ts';
import { withCopies } from '../../engine/report/tables/terms.ts';
import { dependentsInWords, followModels } from './dependents.ts';
import type { Project } from './project.svelte.ts';

export type Repeat = NonNullable<ModelSpec['repeat']>;

/** Where the item at `place` stands after one item was changed, added or removed. */
function placeAfter<Item>(before: Item[], after: Item[], place: number): number | undefined {
  if (after.length >= before.length) return place;
  const removed = before.findIndex((item, at) => !isSame(item, after[at]));
  return place === removed ? undefined : place - Number(place > removed);
}

/** What a copy is called after its model's name, if it stays. */
function labelAfter(former: Repeat, repeat: Repeat, label: string): string | undefined {
  const [{ outcomes: were = [], blocks: had = [] }, { outcomes = [], blocks = [] }] = [former, repeat];
  const outcome = were.map(withoutBackticks).indexOf(label);
  const block = had.findIndex((_, at) => label === `block ${at + 1}`);
  if (outcome < 0 && block < 0) return repeat.by === former.by ? label : undefined;
  const place = outcome >= 0 ? placeAfter(were, outcomes, outcome) : placeAfter(had, blocks, block);
  if (place === undefined) return undefined;
  return outcome >= 0 ? outcomes[place] && withoutBackticks(outcomes[place]) : `block ${place + 1}`;
}

/** A copy that changes keeps its place in tables. One that ends leaves them, and takes its tests with it. */
export function changeRepeat(project: Project, index: number, changes: Repeat): void {
  const parent = modelNames(project.analysis)[index];
  const former = project.analysis.models[index].repeat ?? {};
  const repeat = { ...former, ...changes };
  const given = Object.entries(repeat).filter(([, value]) => isGiven(value));
  project.edit((draft, tell) => {
    pinNames(draft);
    draft.models[index].repeat = given.length > 0 ? Object.fromEntries(given) : undefined;
    const dependents = followModels(project, draft, (name) => {
      if (name === parent || !belongsTo(draft, parent, name)) return name;
      const label = labelAfter(former, repeat, name.slice(`${parent}: `.length));
      return label && `${parent}: ${label}`;
    });
    const lost = dependentsInWords(project, draft, dependents);
    if (lost.length > 0) tell.loss(`A copy of ${parent} has ended.`, ...lost);
  });
}

/** The analysis's models, each followed by its copies as last computed. */
export function namesWithCopies({ analysis, view }: Project): string[] {
  return [
    ...new Set(modelNames(analysis).flatMap((name) => withCopies({ models: view?.run?.results.models ?? [] }, name))),
  ];
}
