import { freeName } from './options.ts';
import type { Project } from './project.svelte.ts';

/** Adds a variable that follows the steps, under a free name made from `base`, and gives that name. */
export function addVariable(project: Project, base: string, source: string): string {
  const taken = [...project.columns.map(({ name }) => name), ...Object.keys(project.analysis.variables ?? {})];
  const name = freeName(base, taken, ' ');
  project.edit((draft) => (draft.variables = { ...draft.variables, [name]: source }));
  return name;
}
