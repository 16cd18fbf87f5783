// Carries new names of columns and of models into everything that uses them. The window imports this file.
import { isSame, own } from '../../base/records.ts';
import { withoutBackticks } from '../../data/expression/print.ts';
import { withModelNames } from '../../data/expression/renaming.ts';
import { withColumnNames, withExpressions } from '../../data/steps/mentions.ts';
import { renamingOf } from '../../data/steps/names.ts';
import type { Step } from '../../data/steps/step.ts';
import { stepEntry } from '../requests/catalogue-entries.ts';
import type { Catalogue } from '../requests/catalogue.ts';
import { rewriteMentions, rewritesOf, type Renaming, type Rewriting } from './mentions.ts';
import { type Following, redirectModels } from './model-mentions.ts';
import { modelNames } from './model-names.ts';
import type { Analysis } from './schema.ts';

/** The copies of a repeated model are named after columns: "FE: sales" and "FE: size = 1". */
function copyRenaming(draft: Analysis, rewriting: Rewriting): Following {
  const { name, quotedIfNeeded } = rewritesOf(rewriting);
  const prefixes = modelNames(draft).map((parent) => `${parent}: `);
  const repeats = draft.models.map(({ repeat }) => ({ ...repeat }));
  return (copy) => {
    for (const [index, { by, outcomes = [] }] of repeats.entries()) {
      const prefix = prefixes[index];
      const explained = outcomes.find((source) => copy === prefix + withoutBackticks(source));
      if (explained !== undefined) return prefix + withoutBackticks(quotedIfNeeded(explained));
      if (by !== undefined && copy.startsWith(`${prefix}${by} = `))
        return prefix + name(by) + copy.slice(prefix.length + by.length);
    }
    return copy;
  };
}

/** The step as it reads when the columns have these names before it, and those of its own making too. */
export function renamedStep(step: Step, names: Renaming, catalogue: Catalogue): Step {
  return withColumnNames(step, stepEntry(catalogue, step).fields, (name) => own(names, name) ?? name);
}

/** Rewrites the steps from `position` on, and all that follows the steps. `columns` are the names that exist. */
export function carryRenaming(
  draft: Analysis,
  position: number,
  renaming: Renaming,
  catalogue: Catalogue,
  columns: readonly string[] = [],
): void {
  let names = renaming;
  draft.steps = draft.steps?.map((step, i) => {
    if (i < position) return step;
    const renamed = renamedStep(step, names, catalogue);
    // From here on, such a column goes by the name that this step gives it.
    names = Object.fromEntries(Object.entries(names).filter(([old]) => !Object.hasOwn(renamingOf(step), old)));
    return renamed;
  });
  const follow = copyRenaming(draft, { names, columns });
  redirectModels(draft, follow);
  rewriteMentions(draft, { names, columns }, catalogue);
  renameInExpressions(draft, (name) => follow(name) ?? name, catalogue);
}

/** Whether a step from `position` on, or anything behind the steps, names the column. */
export function isMentioned(analysis: Analysis, position: number, column: string, catalogue: Catalogue): boolean {
  const renamed = structuredClone(analysis);
  carryRenaming(renamed, position, { [column]: `${column} ` }, catalogue);
  return !isSame(renamed, analysis);
}

/** For the expressions that read a model's values, such as `residual("FE")`. */
export function renameInExpressions(draft: Analysis, rename: (model: string) => string, catalogue: Catalogue): void {
  const literals = (source: string): string => withModelNames(source, rename);
  draft.steps = draft.steps?.map((step) => withExpressions(step, stepEntry(catalogue, step).fields, literals));
  rewriteMentions(draft, { literals }, catalogue);
}
