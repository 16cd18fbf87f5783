// What can be added to an analysis, as the menus and the command palette offer it.
import type { TestEntry } from '../../engine/analysis/requests/catalogue.ts';
import { modelNames } from '../../engine/analysis/document/model-names.ts';
import type { TestSpec } from '../../engine/analysis/document/schema.ts';
import { variantOf } from '../../engine/analysis/document/switching/tests.ts';
import { isGiven, unmetCondition } from '../../engine/base/fields.ts';
import type { MenuItem } from '../controls/Menu.svelte';
import { readParts } from '../../engine/data/expression/formula-parts.ts';
import { addEntry } from './entry-edits.ts';
import { addModel, estimatorOf } from './model-edits.ts';
import type { Project } from './project.svelte.ts';
import type { Options } from './options.ts';

export function descriptionItems(project: Project): MenuItem[] {
  return project.catalogue.descriptions.map(({ id, label, help, aliases }) => ({
    label,
    help,
    keywords: aliases,
    choose: () => addEntry(project, 'summaries', { summary: id }),
  }));
}

/** Choosing one adds a model, unless `choose` does otherwise. */
export function modelItems(project: Project, choose = (id: string): void => addModel(project, id)): MenuItem[] {
  return project.catalogue.estimators.map(({ id, label, help, question, aliases }) => ({
    label,
    help,
    group: question,
    keywords: aliases,
    choose: () => choose(id),
  }));
}

/** The tests that suit the model at `index`. */
export function testItems(
  project: Project,
  index: number,
): (Omit<MenuItem, 'choose'> & { id: string; choose: (options?: Options) => void })[] {
  const { models } = project.analysis;
  const [spec, names] = [models[index], modelNames(project.analysis)];
  const others = [...models.keys()].filter((position) => position !== index);
  const result = project.resultOf('models', index, project.view?.run?.results.models);
  const fitted = result && 'statement' in result ? result : undefined;
  const hasInstruments = fitted?.statement.ownInstruments !== undefined || isGiven(spec.endogenous);
  const takesItAlone = ({ alone }: TestEntry): boolean =>
    alone?.estimators.includes(spec.estimator) === true &&
    !unmetCondition(alone, estimatorOf(project, spec.estimator)?.fields ?? {}, spec);
  const suits = (test: TestEntry): boolean =>
    (test.estimators?.includes(spec.estimator) ?? true) &&
    !fitted?.inapplicableTests?.includes(test.id) &&
    (test.instrumented ?? hasInstruments) === hasInstruments &&
    (!test.roles || others.length > 0 || takesItAlone(test));

  function subjectsFor(test: TestEntry): Partial<TestSpec> {
    if (test.needsVariable) return { variable: readParts(String(spec.formula ?? ''))?.outcome };
    if (!test.roles || takesItAlone(test)) return { model: names[index] };
    const counterpart = estimatorOf(project, spec.estimator)?.rival ?? project.catalogue.usualEstimator;
    const rank = (position: number): number =>
      (variantOf(project.catalogue, models[position]).assumptions ?? 0) -
      (isGiven(models[position].endogenous) ? 0.5 : 0);
    const rivals = others.filter((position) => models[position].estimator === counterpart);
    // Among variants of one estimator, the usual yardstick is the nearest that assumes less.
    const looser = rivals.filter((position) => counterpart === spec.estimator && rank(position) < rank(index));
    const rival = looser.sort((a, b) => rank(b) - rank(a))[0] ?? rivals[0] ?? others[0];
    return { models: [rival, index].sort((a, b) => rank(a) - rank(b)).map((position) => names[position]) };
  }

  return project.catalogue.tests.filter(suits).map((test) => ({
    id: test.id,
    label: test.label,
    group: test.group,
    keywords: test.aliases,
    help: test.help,
    choose: (options?: Options) =>
      project.edit((draft) => draft.tests.push({ test: test.id, ...options, ...subjectsFor(test) })),
  }));
}
