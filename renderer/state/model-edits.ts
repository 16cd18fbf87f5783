// Adding, changing, renaming and removing models.
import { belongsTo, modelNames, pinNames, testedModels } from '../../engine/analysis/document/model-names.ts';
import type { Analysis, ModelSpec } from '../../engine/analysis/document/schema.ts';
import { effectKeys } from '../../engine/analysis/document/switching/effects.ts';
import { afterChange } from '../../engine/analysis/document/switching/set-aside.ts';
import { switched } from '../../engine/analysis/document/switching/switch.ts';
import { variantOf } from '../../engine/analysis/document/switching/tests.ts';
import { varied } from '../../engine/analysis/document/variations.ts';
import { estimatorEntry } from '../../engine/analysis/requests/catalogue-entries.ts';
import type { EstimatorEntry } from '../../engine/analysis/requests/catalogue.ts';
import { applicable, isShown, unmetCondition } from '../../engine/base/fields.ts';
import { isSame, picked, throughJson } from '../../engine/base/records.ts';
import type { Remedy } from '../../engine/base/refusal.ts';
import { readParts } from '../../engine/data/expression/formula-parts.ts';
import type { TermRecords } from '../../engine/model/declaring/term-records.ts';
import type { ModelResult } from '../../engine/model/results/result.ts';
import { wholeFormula } from './control-sets.ts';
import { dependentsInWords, followModels, takenNames } from './dependents.ts';
import { notices } from './notices.svelte.ts';
import { applyRemedy, freeName } from './options.ts';
import type { Project } from './project.svelte.ts';

export const estimatorOf = ({ catalogue }: Project, id: string): EstimatorEntry | undefined =>
  estimatorEntry(catalogue, id);

export function offersMarginalEffects(project: Project, spec: ModelSpec): boolean {
  const fields = estimatorOf(project, spec.estimator)?.fields ?? {};
  return 'marginalEffects' in fields && isShown('marginalEffects', fields, spec);
}

/** The name of a model or of one of its copies, once the model has another. */
function renamedFrom(analysis: Analysis, former: string, name: string): (other: string) => string {
  return (other) => (belongsTo(analysis, former, other) ? name + other.slice(former.length) : other);
}

function rename(project: Project, draft: Analysis, index: number, name: string): void {
  pinNames(draft);
  followModels(project, draft, renamedFrom(draft, modelNames(draft)[index], name));
  draft.models[index].name = name;
}

/** The first time that a pair of models stands side by side, the test that is declared for it is added. */
function addAutomaticTests({ catalogue }: Project, draft: Analysis, added: ModelSpec, whereSuited?: boolean): void {
  const alike = draft.models.filter(
    (model) =>
      model.formula && wholeFormula(draft, model) === wholeFormula(draft, added) && model.filter === added.filter,
  );
  for (const { id, automatic } of catalogue.tests) {
    if (!automatic || draft.tests.some(({ test }) => test === id)) continue;
    const pair = automatic.estimators.map((wanted) => {
      const fields = estimatorEntry(catalogue, wanted)?.fields ?? {};
      return alike.findLast((model) => model.estimator === wanted && !unmetCondition(automatic, fields, model));
    });
    const [first, second] = pair;
    if (!first?.name || !second?.name || !pair.includes(added)) continue;
    const models = [first.name, second.name];
    const isReturning = draft.testsSetAside?.some(
      ({ test }) => test.test === id && testedModels(test).every((name) => models.includes(name)),
    );
    if (!isReturning) draft.tests.push({ test: id, models, whereSuited });
  }
}

/** What a new model takes from the one in view. */
const SUBJECT = ['formula', 'filter', 'equations', 'outcomes', 'controlSets', 'weights', 'treatment'];

function startedFrom(project: Project, source: ModelSpec | undefined, estimator: EstimatorEntry): ModelSpec {
  const start = { estimator: project.catalogue.usualEstimator, formula: '' };
  const given = source ? ({ estimator: source.estimator, ...picked(source, SUBJECT) } as ModelSpec) : start;
  const { setAside, ...model } = switched(given, estimator, { ...project.setting, hasManyPeriods: true });
  const isRegressor = source?.treatment !== undefined && model.treatment === undefined;
  // It starts with the estimator's own effects, unless it is a difference in differences written as a regression.
  const dropped = isRegressor ? [] : effectKeys(estimator);
  const own = Object.entries(model).filter(([key]) => !dropped.includes(key));
  const weights = 'weights' in estimator.fields ? source?.weights : undefined;
  return applicable({ ...Object.fromEntries(own), weights, estimator: estimator.id }, estimator.fields);
}

/** Adds a model that starts from the one in view. */
export function addModel(project: Project, id = project.catalogue.usualEstimator): void {
  const estimator = estimatorOf(project, id);
  if (!estimator) return;
  const { place, analysis } = project;
  const source = place.page === 'models' ? analysis.models[place.index] : analysis.models.at(-1);
  appendModel(project, startedFrom(project, source, estimator));
}

export function appendModel(project: Project, unnamed: ModelSpec): void {
  const { analysis, catalogue } = project;
  const name = freeName(variantOf(catalogue, unnamed).abbreviation ?? unnamed.estimator, takenNames(project, analysis));
  const model = { ...unnamed, name };
  const append = (draft: Analysis): void => {
    pinNames(draft);
    draft.models.push(model);
    addAutomaticTests(project, draft, model);
  };
  project.edit(append, { page: 'models', index: analysis.models.length });
}

/** With its tests, under its name with the next number. */
export function duplicateModel(project: Project, index: number): void {
  const names = modelNames(project.analysis);
  const stem = names[index].replace(/ \d{1,2}$/, '');
  const isNumbered = project.analysis.models[index].name === undefined || /^\(\d+\)$/.test(stem);
  const { abbreviation = stem } = variantOf(project.catalogue, project.analysis.models[index]);
  const taken = takenNames(project, project.analysis);
  const name = isNumbered ? freeName(abbreviation, taken) : freeName(stem, [...taken, stem]);
  const duplicate = (draft: Analysis): void => {
    pinNames(draft);
    const follow = renamedFrom(draft, names[index], name);
    const tests = draft.tests.flatMap(({ id, ...test }) => {
      const copy = {
        ...structuredClone(test),
        model: test.model && follow(test.model),
        models: test.models?.map(follow),
      };
      return isSame(copy, test) ? [] : { ...copy, whereSuited: true };
    });
    draft.models.push({ ...structuredClone(draft.models[index]), id: undefined, name });
    draft.tests.push(...tests);
  };
  project.edit(duplicate, { page: 'models', index: names.length });
}

/** A name that the user has not chosen follows the model's kind. */
function followVariant(project: Project, draft: Analysis, index: number, former: ModelSpec): void {
  const [before, now] = [former, draft.models[index]].map((spec) => variantOf(project.catalogue, spec).abbreviation);
  if (now && now !== before && draft.models[index].name?.replace(/ \d+$/, '') === before)
    rename(project, draft, index, freeName(now, takenNames(project, draft)));
}

export function changeModel(project: Project, index: number, spec: ModelSpec): void {
  const estimator = estimatorOf(project, spec.estimator);
  project.edit((draft) => {
    const former = draft.models[index];
    draft.models[index] = throughJson({
      ...(estimator ? afterChange(former, spec, estimator) : spec),
      id: former.id,
    });
    followVariant(project, draft, index, former);
  });
}

function convert(project: Project, draft: Analysis, index: number, estimator: EstimatorEntry): void {
  pinNames(draft);
  const former = draft.models[index];
  if (estimator.id === former.estimator) return;
  const { id, name, repeat, variation } = former;
  const base = draft.models.find((model) => variation && model.name === variation.of);
  // A variation takes all else from its base, under whichever estimator.
  const difference = variation && {
    ...variation,
    estimator: estimator.id === base?.estimator ? undefined : estimator.id,
  };
  draft.models[index] =
    base && difference
      ? { ...varied(base, difference, project.setting), id, name, repeat }
      : switched(former, estimator, project.setting);
  followVariant(project, draft, index, former);
  addAutomaticTests(project, draft, draft.models[index], true);
}

export function changeEstimator(project: Project, index: number, id: string): void {
  const estimator = estimatorOf(project, id);
  if (estimator) project.edit((draft) => convert(project, draft, index, estimator));
}

/** Makes an edit that the engine has offered, which may change the estimator. */
export function amendModel(project: Project, index: number, remedy: Remedy): void {
  project.edit((draft) => {
    const estimator = estimatorOf(project, String(remedy.set.estimator ?? draft.models[index].estimator));
    if (estimator) convert(project, draft, index, estimator);
    const former = structuredClone(draft.models[index]);
    applyRemedy(remedy, draft, draft.models[index]);
    if (estimator) draft.models[index] = afterChange(former, draft.models[index], estimator);
  });
}

export function renameModel(project: Project, index: number, name: string): void {
  const taken = modelNames(project.analysis).some((other, position) => other === name && position !== index);
  if (taken) notices.show(`Another model is already called “${name}”.`, 'caution');
  else if (name) project.edit((draft) => rename(project, draft, index, name));
}

export function removeModel(project: Project, index: number): void {
  const name = modelNames(project.analysis)[index];
  project.edit(
    (draft, tell) => {
      pinNames(draft);
      const dependents = followModels(project, draft, (other) => (belongsTo(draft, name, other) ? undefined : other));
      tell.note(`Removed ${name}.`);
      tell.loss(...dependentsInWords(project, draft, dependents));
      draft.models.splice(index, 1);
    },
    { page: project.analysis.models.length > 1 ? 'models' : 'data', index: Math.max(0, index - 1) },
  );
}

export function moveModel(project: Project, from: number, to: number): void {
  if (to < 0 || to >= project.analysis.models.length) return;
  const move = (draft: Analysis): void => {
    pinNames(draft);
    draft.models.splice(to, 0, ...draft.models.splice(from, 1));
  };
  project.edit(move, { page: 'models', index: to });
}

/** What a form may offer of the model at `index`. */
export function vocabularyOf(
  { analysis }: Project,
  index: number,
  result?: ModelResult,
): { terms?: string[]; coefficients?: string[]; records?: TermRecords; effects?: string[] } {
  const spec = analysis.models[index];
  return {
    terms: (spec.outcomes as string[] | undefined) ?? readParts(wholeFormula(analysis, spec))?.terms,
    coefficients: result?.coefficients.map(({ term }) => term),
    records: result?.statement.terms,
    effects: spec.absorb as string[] | undefined,
  };
}
