// When a model or a copy goes, what rested on it is told, and nothing waits for another of its name.
import { redirectModels, type Dependents, type Following } from '../../engine/analysis/document/model-mentions.ts';
import { modelNames } from '../../engine/analysis/document/model-names.ts';
import { renameInExpressions } from '../../engine/analysis/document/renaming.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { counted, grouped, listed } from '../../engine/base/wording.ts';
import { descriptionName, testName } from './entry-names.ts';
import { followMadeNames } from './made-names.ts';
import { freeName } from './options.ts';
import type { Project } from './project.svelte.ts';
import { tableName } from './table-edits.ts';

/** Gives models their new names everywhere. A variable from one that is gone gets a name that no model has, and fails. */
export function followModels(project: Project, draft: Analysis, follow: Following): Dependents {
  const former = draft.steps ?? [];
  const rename = (name: string): string => follow(name) ?? freeName(`${name} (removed)`, modelNames(draft));
  renameInExpressions(draft, rename, project.catalogue);
  followMadeNames(project, draft, former);
  draft.summaries.forEach((summary, index) => {
    if (!summary.modelVariables || summary.model === undefined || follow(summary.model) !== undefined) return;
    summary.variables ??= project.resultOf('summaries', index, project.view?.run?.resolved.summaries)?.variables;
    summary.modelVariables = undefined;
  });
  return redirectModels(draft, follow);
}

/** What becomes of a description, after its name. */
function fateOf(project: Project, index: number, isPlural: boolean): string {
  const { model } = project.analysis.summaries[index];
  if (model === undefined) return `${isPlural ? 'have' : 'has'} one model less`;
  const { results } = project.view?.run ?? {};
  const result = project.resultOf('summaries', index, results?.summaries);
  const own = result && 'sample' in result ? result.sample?.shape.rows : undefined;
  const [all, verb] = [results?.data.shape.rows, isPlural ? 'now describe' : 'now describes'];
  if (own === undefined || all === undefined) return `${verb} all rows, not those of ${model}`;
  return `${verb} all ${counted(all, 'row')}, ${own === all ? `as ${model} did` : `not the ${grouped(own)} of ${model}`}`;
}

function descriptionsInWords(project: Project, places: number[]): string[] {
  const fates = places.map((index) => fateOf(project, index, false));
  return [...new Set(fates)].map((fate) => {
    const alike = places.filter((_, at) => fates[at] === fate);
    const names = alike.map((index) => `“${descriptionName(project.catalogue, project.analysis.summaries[index])}”`);
    return `${listed(names, 3)} ${fateOf(project, alike[0], alike.length > 1)}.`;
  });
}

export function dependentsInWords(project: Project, draft: Analysis, dependents: Dependents): string[] {
  const { tests, tables, descriptions, variations } = dependents;
  const names = [...new Set(tests.map((test) => testName(project.catalogue, test)))];
  const tablesAmong = (places: number[]): string =>
    listed(
      places.map((place) => tableName(draft.tables[place], place)),
      4,
    );
  const sharing = tables.filter((place) => draft.tables[place].commonSample);
  const sentences = [
    names.length > 0 && `${tests.length > 1 ? 'The tests' : 'The test'} ${listed(names, 2)} went with it.`,
    tables.length > 0 && `Its column has left ${tablesAmong(tables)}.`,
    sharing.length > 0 && `The common sample of ${tablesAmong(sharing)} is found anew.`,
    ...descriptionsInWords(project, descriptions),
    variations.length > 0 &&
      `${listed(
        variations.map((index) => modelNames(project.analysis)[index]),
        4,
      )} ${variations.length > 1 ? 'follow' : 'follows'} no model now.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}

/** The models' names, and those that a formula still asks for though no model has them. */
export function takenNames({ catalogue }: Project, analysis: Analysis): string[] {
  const names = modelNames(analysis);
  renameInExpressions(structuredClone(analysis), (name) => (names.push(name), name), catalogue);
  return names;
}
