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

function descriptionInWords(project: Project, index: number): string {
  const spec = project.analysis.summaries[index];
  const name = `“${descriptionName(project.catalogue, spec)}”`;
  if (spec.model === undefined) return `${name} has one model less.`;
  const { results } = project.view?.run ?? {};
  const result = project.resultOf('summaries', index, results?.summaries);
  const own = result && 'sample' in result ? result.sample?.shape.rows : undefined;
  const all = results?.data.shape.rows;
  if (own === undefined || all === undefined) return `${name} now describes all rows, not those of ${spec.model}.`;
  return `${name} now describes all ${counted(all, 'row')}${own === all ? ', as before' : `, not the ${grouped(own)} of ${spec.model}`}.`;
}

export function dependentsInWords(project: Project, draft: Analysis, dependents: Dependents): string[] {
  const { tests, tables, descriptions, variations, exhibits } = dependents;
  const names = [...new Set(tests.map((test) => testName(project.catalogue, test)))];
  const tablesAmong = (places: number[]): string =>
    listed(
      places.map((place) => tableName(draft.tables[place], place)),
      4,
    );
  const sharing = tables.filter((place) => draft.tables[place].commonSample);
  const sentences = [
    names.length > 0 && `${tests.length > 1 ? 'The tests' : 'The test'} ${listed(names, 3)} went with it.`,
    tables.length > 0 && `Its column has left ${tablesAmong(tables)}.`,
    sharing.length > 0 && `The common sample of ${tablesAmong(sharing)} is found anew.`,
    ...descriptions.map((index) => descriptionInWords(project, index)),
    variations.length > 0 &&
      `${listed(
        variations.map((index) => modelNames(project.analysis)[index]),
        4,
      )} ${variations.length > 1 ? 'follow' : 'follows'} no model now.`,
    exhibits > 0 && `The report’s outline has lost ${counted(exhibits, 'item')}.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}
