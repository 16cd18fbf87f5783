// The names that Panelist gives to new variables. Such a name follows its formula, while one that the user chose stays.
import { carryRenaming } from '../../engine/analysis/document/renaming.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { parsed } from '../../engine/data/expression/parse.ts';
import type { Step } from '../../engine/data/steps/step.ts';
import { recipeOf, variablesOf } from '../data/steps/recipes.ts';
import { freeName } from './options.ts';
import type { Project } from './project.svelte.ts';

export const SERIES_TITLES: Record<string, string> = {
  fitted: 'Fitted values',
  residual: 'Residuals',
  effect: 'Effects',
};

/** The name for a variable with this formula, and what parts it from a number where it is taken. */
export function madeName(expression: string): { name: string; separator: string } {
  const call = parsed(expression);
  const [model] = call?.type === 'call' && Object.hasOwn(SERIES_TITLES, call.name) ? call.args : [];
  if (call?.type === 'call' && model?.type === 'text')
    return { name: `${SERIES_TITLES[call.name]} of ${model.value}`, separator: ' ' };
  return { name: variablesOf(recipeOf(expression), String)[0]?.name ?? 'new', separator: '_' };
}

export function isMadeName(given: string, expression: string): boolean {
  const { name, separator } = madeName(expression);
  return given === name || (given.startsWith(name + separator) && /^\d+$/.test(given.slice(name.length + 1)));
}

/** `former` are the last steps as they were before a name was carried into them. */
export function followMadeNames({ catalogue, columns }: Project, draft: Analysis, former: readonly Step[]): void {
  const offset = (draft.steps?.length ?? 0) - former.length;
  const names = columns.map((column) => column.name);
  former.forEach((was, at) => {
    const now = draft.steps?.[offset + at];
    if (now?.step !== 'compute' || now.name !== was.name || now.expression === was.expression) return;
    const [old, { name: wanted, separator }] = [String(was.name), madeName(String(now.expression))];
    if (!isMadeName(old, String(was.expression)) || isMadeName(old, String(now.expression))) return;
    const taken = [...names, ...(draft.steps ?? []).map(({ name }) => String(name))];
    const name = freeName(wanted, taken, separator);
    // A label that was made with the name has the former source in it.
    const hadMadeLabel = variablesOf(recipeOf(String(was.expression)), () => '')[0]?.label;
    if (hadMadeLabel && String(now.label).endsWith(hadMadeLabel)) now.label = undefined;
    now.name = name;
    carryRenaming(draft, offset + at + 1, { [old]: name }, catalogue, names);
  });
}
