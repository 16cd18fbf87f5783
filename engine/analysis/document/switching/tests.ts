// A test that does not suit its model's new estimator waits, and returns with one that it suits. The window imports this file.
import { isGiven, unmetCondition } from '../../../base/fields.ts';
import { isSame } from '../../../base/records.ts';
import { estimatorEntry } from '../../requests/catalogue-entries.ts';
import type { Catalogue } from '../../requests/catalogue.ts';
import { belongsTo, modelNames, testedModels } from '../model-names.ts';
import type { Analysis, ModelSpec, TestSpec } from '../schema.ts';

/** What a model is called and how much it assumes, which an option may decide. */
export function variantOf(catalogue: Catalogue, spec: ModelSpec): { abbreviation?: string; assumptions?: number } {
  const estimator = estimatorEntry(catalogue, spec.estimator);
  if (estimator && 'instrumentMethod' in estimator.fields && isGiven(spec.instruments))
    return { ...estimator, abbreviation: `${estimator.abbreviation} IV` };
  if (!estimator?.variants) return estimator ?? {};
  const { option, of } = estimator.variants;
  return of[String(spec[option] ?? estimator.fields[option].default)] ?? estimator;
}

function modelsOf(test: TestSpec, analysis: Analysis): ModelSpec[] {
  const names = modelNames(analysis);
  return testedModels(test).flatMap((name) => analysis.models.filter((_, at) => belongsTo(analysis, names[at], name)));
}

function suitsItsModel(test: TestSpec, analysis: Analysis, catalogue: Catalogue): boolean {
  const { estimators, alone } = catalogue.tests.find(({ id }) => id === test.test) ?? {};
  const [model] = modelsOf(test, analysis);
  const isOfCopy = testedModels(test).some((name) => !modelNames(analysis).includes(name));
  if (isOfCopy && !model.repeat) return false;
  if (!alone || test.models) return estimators?.includes(model.estimator) ?? true;
  const { fields = {} } = estimatorEntry(catalogue, model.estimator) ?? {};
  return alone.estimators.includes(model.estimator) && !unmetCondition(alone, fields, model);
}

/** Only the tests move whose models have other estimators than `before`. Both have their ids. Returns those that now wait. */
export function sortTests(before: Analysis, draft: Analysis, catalogue: Catalogue): TestSpec[] {
  const formerOf = (model: ModelSpec): ModelSpec => before.models.find(({ id }) => id === model.id) ?? model;
  const estimatorsOf = (models: ModelSpec[]): string[] => models.map(({ estimator }) => estimator);
  /** A comparison of two models is about their two estimators. */
  const suits = (test: TestSpec, madeFor: string[]): boolean | undefined => {
    const models = modelsOf(test, draft);
    if (models.every((model) => formerOf(model).estimator === model.estimator)) return undefined;
    return new Set(models).size > 1 ? isSame(estimatorsOf(models), madeFor) : suitsItsModel(test, draft, catalogue);
  };
  const { testsSetAside: earlier = [] } = draft;
  const returning = earlier.filter(({ test, estimators }) => suits(test, estimators)).sort((a, b) => a.place - b.place);
  const tests = [...draft.tests];
  for (const { place, test } of returning) tests.splice(place, 0, test);
  const leaving = tests.flatMap((test, place) => {
    const estimators = estimatorsOf(modelsOf(test, draft).map(formerOf));
    const wasThere = before.tests.some(({ id }) => id === test.id) && draft.tests.includes(test);
    return wasThere && suits(test, estimators) === false ? [{ place, test, estimators }] : [];
  });
  const waiting = [...earlier.filter((entry) => !returning.includes(entry)), ...leaving];
  draft.tests = tests.filter((test) => !leaving.some((entry) => entry.test === test));
  draft.testsSetAside = waiting.length > 0 ? waiting : undefined;
  return leaving.map(({ test }) => test);
}
