// Changes to the list of steps. A renaming that comes, goes or moves takes along everything after it.
import type { Catalogue } from '../../engine/analysis/catalogue.ts';
import { carryRenaming, renamedStep, type Renaming } from '../../engine/analysis/renaming.ts';
import type { Analysis } from '../../engine/analysis/schema.ts';
import type { Step } from '../../engine/data/steps/schema.ts';

const renamingOf = (step: Step): Renaming => (step.step === 'rename' && !step.off ? step.columns : {});
const reversed = (names: Renaming): Renaming =>
  Object.fromEntries(Object.entries(names).map(([former, name]) => [name, former]));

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
  const undone = steps
    .slice(position, position + count)
    .map(renamingOf)
    .map(reversed);
  draft.steps = steps.toSpliced(position, count, ...added);
  for (const names of [...undone.reverse(), ...added.map(renamingOf)])
    if (Object.keys(names).length > 0) carryRenaming(draft, position + added.length, names, catalogue, columns);
  // A distance that was set for years does not hold for their averages.
  const recuts = (step: Step): boolean => step.step === 'collapse' && step.periods !== undefined;
  if ([...added, ...steps.slice(position, position + count)].some(recuts)) draft.panel.step = undefined;
  if (draft.steps?.length === 0) draft.steps = undefined;
}

/** Swaps the step at `position` with the next. */
export function swapSteps({ steps = [] }: Analysis, position: number): void {
  const [first, second] = steps.slice(position, position + 2);
  const carried = (step: Step, names: Renaming): Step =>
    Object.keys(names).length > 0 ? renamedStep(step, names) : step;
  steps.splice(position, 2, carried(second, reversed(renamingOf(first))), carried(first, renamingOf(second)));
}
