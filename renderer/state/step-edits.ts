// Changes to the list of steps. A renaming that comes, goes or moves takes along everything after it.
import type { Catalogue, StepEntry } from '../../engine/analysis/requests/catalogue.ts';
import { carryRenaming, renamedStep, type Renaming } from '../../engine/analysis/document/renaming.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { renamedIndex, type PanelNames } from '../../engine/data/index-columns.ts';
import { nameAfter, recutsTime, renamingOf } from '../../engine/data/steps/names.ts';
import type { Step } from '../../engine/data/steps/step.ts';
import { freeName } from './options.ts';
import type { Project } from './project.svelte.ts';

const reversed = (names: Renaming): Renaming =>
  Object.fromEntries(Object.entries(names).map(([former, name]) => [name, former]));

export function stepEntry({ steps }: Catalogue, { step }: Pick<Step, 'step'>): StepEntry {
  return steps.find(({ id }) => id === step) as StepEntry;
}

/** Puts `added` in place of `count` steps. `columns` are the names that exist. */
export function spliceSteps(
  draft: Analysis,
  catalogue: Catalogue,
  position: number,
  count: number,
  added: Step[],
  columns: string[] = [],
): void {
  const steps = draft.steps ?? [];
  const removed = steps.slice(position, position + count);
  const undone = removed.map(renamingOf).map(reversed);
  draft.steps = steps.toSpliced(position, count, ...added);
  for (const names of [...undone.reverse(), ...added.map(renamingOf)])
    if (Object.keys(names).length > 0) carryRenaming(draft, position + added.length, names, catalogue, columns);
  if ([...added, ...removed].some(recutsTime)) draft.panel.step = undefined;
  const naming = count === 0 && added.findLast((step) => stepEntry(catalogue, step).namesPanel);
  const { unit, time } = (naming || {}) as PanelNames;
  const later = steps.slice(position);
  if (unit && time) draft.panel = renamedIndex({ unit, time }, (name) => nameAfter(later, name));
  if (draft.steps?.length === 0) draft.steps = undefined;
}

/** Swaps the step at `position` with the next. */
export function swapSteps({ steps = [] }: Analysis, position: number, catalogue: Catalogue): void {
  const [first, second] = steps.slice(position, position + 2);
  const carried = (step: Step, names: Renaming): Step =>
    Object.keys(names).length > 0 ? renamedStep(step, names, catalogue) : step;
  steps.splice(position, 2, carried(second, reversed(renamingOf(first))), carried(first, renamingOf(second)));
}

/** Adds a last step that computes a variable, under a free name made from `base`, and gives that name. */
export function addVariable(project: Project, base: string, expression: string): string {
  const name = freeName(
    base,
    project.columns.map((column) => column.name),
  );
  project.edit((draft) => (draft.steps = [...(draft.steps ?? []), { step: 'compute', name, expression }]));
  return name;
}
