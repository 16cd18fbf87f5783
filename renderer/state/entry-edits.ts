// Adding, changing and removing the entries of the analysis that nothing else refers to.
import type { Options } from './options.ts';
import type { Project } from './project.svelte.ts';
import { tablesOf } from './table-edits.ts';
import { wholeFormula } from './control-sets.ts';

type Listed = 'summaries' | 'guides' | 'tables' | 'simulations';

export function addEntry(project: Project, list: Listed, entry: Options): void {
  const entries = list === 'tables' ? tablesOf(project.analysis) : project.analysis[list];
  project.edit((draft) => Object.assign(draft, { [list]: [...entries, entry] }), { page: list, index: entries.length });
}

export function replaceEntry(project: Project, list: Listed | 'tests' | 'models', index: number, entry: Options): void {
  project.edit((draft) => ((draft[list] as Options[])[index] = entry));
}

export function removeEntry(project: Project, list: Listed, index: number): void {
  const staysOnPage = list === 'tables' || project.analysis[list].length > 1;
  project.edit((draft) => draft[list].splice(index, 1), {
    page: staysOnPage ? list : 'data',
    index: Math.max(0, index - 1),
  });
}

/** Starts from the formula of the model in view, or of the last one. */
export function addGuide(project: Project): void {
  const { place, analysis } = project;
  const model = place.page === 'models' ? analysis.models[place.index] : analysis.models.at(-1);
  addEntry(project, 'guides', { formula: wholeFormula(analysis, model), filter: model?.filter });
}
