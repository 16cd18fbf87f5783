// Edits of models that reach further than the model itself.
import type { EstimatorEntry } from '../../engine/analysis/catalogue.ts';
import type { Analysis, ModelSpec } from '../../engine/analysis/schema.ts';
import { unmetCondition } from '../../engine/base/fields.ts';
import { quoteText } from '../../engine/data/expression/print.ts';
import { notices } from './notices.svelte.ts';
import { carriedOver, freeName } from './options.ts';
import type { Project } from './project.svelte.ts';
import { renameModelInTable } from './table-edits.ts';

export const modelNames = ({ models }: Analysis): string[] => models.map(({ name }, index) => name ?? `(${index + 1})`);

export function estimatorOf({ catalogue }: Project, id: string): EstimatorEntry | undefined {
  return catalogue.estimators.find((estimator) => estimator.id === id);
}

export function offersMarginalEffects(project: Project, spec: ModelSpec): boolean {
  const fields = estimatorOf(project, spec.estimator)?.fields ?? {};
  return 'marginalEffects' in fields && !unmetCondition(fields.marginalEffects, fields, spec);
}

/** Numbered names would shift, and with them whatever refers to them. */
function pinNames(draft: Analysis): void {
  modelNames(draft).forEach((name, index) => (draft.models[index].name = name));
  for (const test of draft.tests) if (!test.models && test.variable === undefined) test.model ??= draft.models[0]?.name;
}

function rename(draft: Analysis, index: number, name: string): void {
  pinNames(draft);
  const former = modelNames(draft)[index];
  const follow = (other: string): string => (other === former ? name : other);
  draft.models[index].name = name;
  draft.tests = draft.tests.map((test) => ({
    ...test,
    model: test.model && follow(test.model),
    models: test.models?.map(follow),
  }));
  for (const table of draft.tables) renameModelInTable(table, former, name);
  for (const [variable, source] of Object.entries(draft.variables ?? {})) {
    const renamed = ['fitted', 'residual', 'effect'].reduce(
      (text, series) => text.split(`${series}(${quoteText(former)})`).join(`${series}(${quoteText(name)})`),
      source,
    );
    draft.variables = { ...draft.variables, [variable]: renamed };
  }
}

/** A model for `estimator` that keeps what it can of `source`. Errors are clustered by unit where the estimator allows. */
function converted(source: Partial<ModelSpec>, estimator: EstimatorEntry): ModelSpec {
  const { covariances, fields } = estimator;
  const { formula = '', equations } = source as { formula?: string; equations?: { formula: string }[] };
  const first = formula || (equations?.[0].formula ?? '');
  const equation =
    'equations' in fields ? { equations: equations ?? [{ name: 'first', formula: first }] } : { formula: first };
  const keepsErrors =
    source.vcov &&
    covariances.includes(source.vcov.type) &&
    (!estimator.errorFields || source.estimator === estimator.id);
  const type = ['cluster', 'robust'].find((id) => covariances.includes(id)) ?? 'classical';
  return {
    vcov: { type },
    ...(source.estimator !== estimator.id && estimator.fresh),
    ...carriedOver(source, fields),
    ...equation,
    estimator: estimator.id,
    filter: source.filter,
    ...(keepsErrors && { vcov: source.vcov }),
  };
}

/** The first time that a pair of models stands side by side, the test that is declared for it is added. */
function addAutomaticTests({ catalogue }: Project, draft: Analysis, added: ModelSpec): void {
  const alike = draft.models.filter(
    ({ formula, filter }) => formula && formula === added.formula && filter === added.filter,
  );
  for (const { id, automatic } of catalogue.tests) {
    if (!automatic || draft.tests.some(({ test }) => test === id)) continue;
    const pair = automatic.estimators.map((wanted) => {
      const fields = catalogue.estimators.find((estimator) => estimator.id === wanted)?.fields ?? {};
      return alike.findLast((model) => model.estimator === wanted && !unmetCondition(automatic, fields, model));
    });
    const [first, second] = pair;
    if (!first?.name || !second?.name || !pair.includes(added)) continue;
    const errors = (first.vcov?.type ?? 'classical') === 'classical' ? 'classical' : 'robust';
    draft.tests.push({ test: id, models: [first.name, second.name], ...automatic.options[errors] });
  }
}

/** Adds a model that starts from `source`, or else from the model in view. */
export function addModel(project: Project, id = project.catalogue.usualEstimator, source?: Partial<ModelSpec>): void {
  const estimator = estimatorOf(project, id);
  if (!estimator) return;
  const { place, analysis } = project;
  const { formula, filter, equations } =
    (place.page === 'models' ? analysis.models[place.index] : analysis.models.at(-1)) ?? ({} as Partial<ModelSpec>);
  const model = {
    ...converted(source ?? { formula, filter, equations }, estimator),
    name: freeName(estimator.abbreviation, modelNames(analysis)),
  };
  const append = (draft: Analysis): void => {
    pinNames(draft);
    draft.models.push(model);
    addAutomaticTests(project, draft, model);
  };
  project.edit(append, { page: 'models', index: analysis.models.length });
}

export function changeEstimator(project: Project, index: number, id: string): void {
  const estimator = estimatorOf(project, id);
  if (!estimator) return;
  project.edit((draft) => {
    pinNames(draft);
    const { name = '', ...former } = draft.models[index];
    const model = (draft.models[index] = { ...converted(former, estimator), name });
    const namedAutomatically = name.replace(/ \d+$/, '') === estimatorOf(project, former.estimator)?.abbreviation;
    if (namedAutomatically) rename(draft, index, freeName(estimator.abbreviation, modelNames(draft)));
    addAutomaticTests(project, draft, model);
  });
}

export function renameModel(project: Project, index: number, name: string): void {
  const taken = modelNames(project.analysis).some((other, position) => other === name && position !== index);
  if (taken) notices.show(`Another model is already called “${name}”.`, 'caution');
  else if (name) project.edit((draft) => rename(draft, index, name));
}

/** Its tests go with it. */
export function removeModel(project: Project, index: number): void {
  const name = modelNames(project.analysis)[index];
  const remove = (draft: Analysis): void => {
    pinNames(draft);
    draft.models.splice(index, 1);
    draft.tests = draft.tests.filter(({ model, models }) => model !== name && !models?.includes(name));
    for (const table of draft.tables) renameModelInTable(table, name, undefined);
  };
  project.edit(remove, { page: project.analysis.models.length > 1 ? 'models' : 'data', index: Math.max(0, index - 1) });
}
