// From the form for new variables to their steps.
import type { ColumnInfo } from '../../../engine/analysis/variables/column-facts.ts';
import { isMentioned } from '../../../engine/analysis/document/renaming.ts';
import { rewritesOf } from '../../../engine/analysis/document/mentions.ts';
import type { Analysis } from '../../../engine/analysis/document/schema.ts';
import { listed } from '../../../engine/base/wording.ts';
import { own } from '../../../engine/base/records.ts';
import { Refusal } from '../../../engine/base/refusal.ts';
import { nameAfter } from '../../../engine/data/steps/names.ts';
import type { Step } from '../../../engine/data/steps/step.ts';
import { isMadeName } from '../../state/made-names.ts';
import { freeName } from '../../state/options.ts';
import type { Project } from '../../state/project.svelte.ts';
import { reviseSteps } from '../../state/step-edits.ts';
import { withText } from '../../state/table-edits.ts';
import { operationOf, recipeOf, variablesOf, type Made, type Recipe } from './recipes.ts';

/** An empty name or label is left to Panelist. */
export interface VariableForm {
  recipe: Recipe;
  name: string;
  label: string;
  wantsInPlace: boolean;
}

/** Where the variables go. */
export interface Site {
  steps: Step[];
  position: number;
  /** Set if they take the place of the step at `position`. */
  isEdit: boolean;
  /** As they come to that place. */
  columns: ColumnInfo[];
}

type Computing = Step & { name: string; expression: string; label?: string };

const editedStep = ({ steps, position, isEdit }: Site): Computing | undefined =>
  isEdit ? (steps[position] as Computing) : undefined;

/** What the column that is called `name` after the site is called in the end. */
const finalName = ({ steps, position, isEdit }: Site, name: string): string =>
  nameAfter(steps.slice(position + Number(isEdit)), name);

export const titlesAt =
  (project: Project, site: Site) =>
  (name: string): string =>
    project.titles()(finalName(site, name));

export const mayReplace = ({ operation }: Recipe): boolean => ['winsorise', 'interpolate'].includes(operation);

/** The form of the step that is edited. What Panelist chose is left empty, so that it follows the edit. */
export function formOf(project: Project, site: Site, given?: Recipe): VariableForm {
  const step = editedStep(site);
  if (!step) return { recipe: structuredClone(given as Recipe), name: '', label: '', wantsInPlace: false };
  const recipe = recipeOf(step.expression);
  const [made] = variablesOf(recipe, titlesAt(project, site));
  if (mayReplace(recipe) && made?.source === step.name) return { recipe, name: '', label: '', wantsInPlace: true };
  const isColumn = site.columns.some(({ name }) => name === step.name);
  const label =
    own(project.analysis.labels, finalName(site, step.name)) ?? (step.label === made?.label ? '' : step.label);
  const name = !isColumn && isMadeName(step.name, step.expression) ? '' : step.name;
  return { recipe, name, label: label ?? '', wantsInPlace: false };
}

/** The variables that the form would make under Panelist's own names. */
export function proposedBy(project: Project, site: Site, { recipe, wantsInPlace }: VariableForm): Made[] {
  const edited = editedStep(site);
  const present = site.columns.map(({ name }) => name);
  const later = project.columns.map(({ name }) => name).filter((name) => name !== edited?.name);
  const taken = [...present, ...later];
  // Where the name does not tell what the variable is, whatever still names a removed one must not take this for it.
  const isSpokenFor = (name: string): boolean =>
    !operationOf(recipe) &&
    name !== edited?.name &&
    isMentioned(project.analysis, site.position, name, project.catalogue);
  return variablesOf(recipe, titlesAt(project, site)).map((variable) => {
    const { source } = variable;
    if (wantsInPlace && mayReplace(recipe) && source)
      return { ...variable, name: source, label: site.columns[present.indexOf(source)].label };
    const staysApt = edited && !present.includes(edited.name) && isMadeName(edited.name, variable.expression);
    let name = staysApt ? edited.name : freeName(variable.name, taken, '_');
    for (taken.push(name); isSpokenFor(name); taken.push(name)) name = freeName(variable.name, taken, '_');
    return { ...variable, name };
  });
}

/** The user's titles of the rows that have the column in them. */
function rowTitlesOf({ tables }: Analysis, column: string): string[] {
  const { term } = rewritesOf({ names: { [column]: `${column} ` } });
  const titles = tables.flatMap(({ rename }) => Object.entries((rename ?? {}) as Record<string, string>));
  return [...new Set(titles.flatMap(([row, title]) => (term(row) === row ? [] : `“${title}”`)))];
}

/** Gives the names of the variables. */
export async function saveVariables(project: Project, site: Site, form: VariableForm): Promise<string[]> {
  const { steps: basis, position, columns } = site;
  const edited = editedStep(site);
  const proposed = proposedBy(project, site, form);
  const isInPlace = form.wantsInPlace && mayReplace(form.recipe);
  const [name, label] = proposed.length === 1 && !isInPlace ? [form.name.trim(), form.label.trim()] : [];
  if (name && name !== edited?.name && [...columns, ...project.columns].some((column) => column.name === name))
    throw new Refusal('name-taken', `There is already a variable “${name}”. Choose another name.`);
  const added = proposed.map((made) => ({
    step: 'compute',
    name: name || made.name,
    expression: made.expression,
    label: label || made.label,
  }));
  // What used a variable that the step made goes on using the step's. A column that it changed in place stays what it is.
  const former = edited && !columns.some((column) => column.name === edited.name) ? edited.name : undefined;
  await reviseSteps(project, {
    ...{ basis, position, removed: Number(site.isEdit), added, mustWork: true },
    renaming: former === undefined || former === added[0].name ? {} : { [former]: added[0].name },
    prepare(draft, tell) {
      if (former === undefined) return;
      draft.labels &&= withText(draft.labels, finalName(site, former));
      const titles = added[0].expression === edited?.expression ? [] : rowTitlesOf(draft, finalName(site, former));
      if (titles.length > 0) tell.loss(`In a table, the variable still has your title ${listed(titles, 3)}.`);
    },
  });
  return added.map((step) => step.name);
}
