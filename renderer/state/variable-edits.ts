import { notices } from './notices.svelte.ts';
import { freeName } from './options.ts';
import type { Project } from './project.svelte.ts';

function takenNames({ columns, analysis }: Project): string[] {
  return [...columns.map(({ name }) => name), ...Object.keys(analysis.variables ?? {})];
}

/** Adds a derived variable under a free name made from `base`, and gives that name. */
export function addVariable(project: Project, base: string, source: string): string {
  const name = freeName(base.replace(/[^\p{L}\p{N}_]+/gu, '_').replace(/_$/, ''), takenNames(project), '_');
  project.edit((draft) => (draft.variables = { ...draft.variables, [name]: source }));
  return name;
}

/** Keeps the variable's place in the order of computing. Without a `source`, it is removed. */
export function changeVariable(project: Project, former: string, name: string, source: string | undefined): void {
  if (name !== former && takenNames(project).includes(name))
    return notices.show(`There is already a variable “${name}”.`, 'caution');
  const entries = Object.entries(project.analysis.variables ?? {}).flatMap((entry) =>
    entry[0] !== former ? [entry] : source === undefined ? [] : [[name, source]],
  );
  project.edit((draft) => (draft.variables = Object.fromEntries(entries)));
}
