// What the menus of the data pages offer.
import type { ColumnInfo } from '../../../engine/analysis/grid.ts';
import { quoteName } from '../../../engine/data/expression/print.ts';
import type { Step } from '../../../engine/data/steps/schema.ts';
import type { MenuItem } from '../../controls/Menu.svelte';
import { app } from '../../state/app.svelte.ts';
import type { Project } from '../../state/project.svelte.ts';
import { call, ticketFor } from '../../state/workspace.ts';
import type { Desk, Task } from '../desk.svelte.ts';
import { recipe, recipeOf, type Recipe } from './recipes.ts';

const TOOLS: Record<Recipe['tool'], string> = {
  combine: 'Ratio, difference, product or sum',
  transform: 'Log, lag, winsorise and more',
  indicator: 'Indicator',
  groups: 'Quantile groups or bins',
  statistic: 'Group statistic',
  formula: 'Formula',
};

const TITLES: Record<Exclude<Step['step'], 'compute'>, string> = {
  keep: 'Keep rows',
  drop: 'Drop rows',
  edit: 'Edit a cell',
  rename: 'Rename columns',
  remove: 'Remove columns',
  recode: 'Recode',
  base: 'Base level',
  type: 'Type',
  append: 'Append a file',
  collapse: 'Collapse into groups',
  index: 'Panel for later steps',
  join: 'Join a file',
  reshape: 'Wide to long',
};

export function taskFor(step: Step, position?: number): Task {
  if (step.step !== 'compute') return { form: 'step', title: TITLES[step.step], step, position };
  const made = recipeOf(step.expression);
  return { form: 'variable', title: TOOLS[made.tool], recipe: made, name: step.name, label: step.label, position };
}

const ofStep = (desk: Desk, step: Step, title = taskFor(step).title): MenuItem => ({
  label: title,
  choose: () => (desk.task = { ...taskFor(step), title }),
});

const ofTool = (desk: Desk, tool: Recipe['tool'], columns: string[] = []): MenuItem => ({
  label: TOOLS[tool],
  choose: () => (desk.task = { form: 'variable', title: TOOLS[tool], recipe: recipe(tool, { columns }) }),
});

const under = (group: string, items: MenuItem[]): MenuItem[] => items.map((item) => ({ ...item, group }));

async function withFile(use: (file: string) => Promise<void> | void): Promise<void> {
  await app.during('Reading', async () => {
    const ticket = await ticketFor();
    if (ticket) await use((await call('attach', { ticket })).file);
  });
}

export function stepItems(project: Project, desk: Desk): MenuItem[] {
  const { unit, time } = desk.index;
  const append = (file: string): void =>
    desk.add({ step: 'append', data: { file, reshape: project.analysis.data.reshape } });
  const join = async (file: string): Promise<void> => {
    const proposal = await call('proposeJoin', { analysis: project.analysis, file, after: desk.position });
    desk.task = taskFor({ step: 'join', ...proposal });
  };
  const averages =
    time &&
    ofStep(desk, { step: 'collapse', by: [unit, time], periods: { column: time, length: 5 } }, 'Period averages');
  return [
    ...under('New variable', [
      ...(Object.keys(TOOLS) as Recipe['tool'][]).map((tool) => ofTool(desk, tool)),
      ofStep(desk, { step: 'recode', column: '', values: {} }),
    ]),
    ...under('Rows', [
      ofStep(desk, { step: 'drop', where: '' }),
      ofStep(desk, { step: 'keep', where: '' }),
      ofStep(desk, { step: 'keep', where: `one_of(${quoteName(unit)})` }, 'Choose units'),
    ]),
    ...under('Table', [
      { label: TITLES.append, choose: () => withFile(append) },
      { label: TITLES.join, choose: () => withFile(join) },
      ...(averages ? [averages] : []),
      ofStep(desk, { step: 'collapse', by: [unit] }),
      ofStep(desk, { step: 'remove', columns: [] }),
      ofStep(desk, { step: 'reshape' }),
      ofStep(desk, { step: 'index', unit, time }),
    ]),
  ];
}

export function derivedTask(variable: string, source: string): Task {
  return {
    form: 'variable',
    title: TOOLS.formula,
    recipe: recipe('formula', { text: source }),
    name: variable,
    variable,
  };
}

export function columnItems(project: Project, desk: Desk, column: ColumnInfo): MenuItem[] {
  const { name, kind, derived } = column;
  const sorting = (label: string, descending: boolean): MenuItem => ({
    label,
    choose: () => (desk.sort = { column: name, descending }),
  });
  const remove = (): void =>
    derived ? desk.change((draft) => delete draft.variables?.[name]) : desk.add({ step: 'remove', columns: [name] });
  const source = (): string => project.analysis.variables?.[name] ?? '';
  const items: (MenuItem | false)[] = [
    sorting('Sort ascending', false),
    sorting('Sort descending', true),
    { label: 'Name, label and type', choose: () => (desk.task = { form: 'column', title: name, column }) },
    derived && { label: 'Change the formula', choose: () => (desk.task = derivedTask(name, source())) },
    kind === 'number' && ofTool(desk, 'transform', [name]),
    kind === 'number' && ofTool(desk, 'groups', [name]),
    !derived && ofStep(desk, { step: 'recode', column: name, values: {} }),
    !derived && ofStep(desk, { step: 'base', column: name, level: column.base ?? '' }),
    !derived && ofStep(desk, { step: 'drop', where: `one_of(${quoteName(name)})` }, 'Drop rows by value'),
    name !== desk.index.unit && name !== desk.index.time && { label: 'Remove the column', choose: remove },
  ];
  return items.filter((item) => item !== false);
}
