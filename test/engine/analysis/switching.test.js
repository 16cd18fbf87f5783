// A model under every other estimator of the catalogue.
import { expect, test } from 'vitest';
import { readAnalysis } from '../../../engine/analysis/document/lowering.ts';
import { carryRenaming } from '../../../engine/analysis/document/renaming.ts';
import { listingKeys, readEffects } from '../../../engine/analysis/document/switching/effects.ts';
import { setAsideInWords } from '../../../engine/analysis/document/switching/set-aside.ts';
import { switched } from '../../../engine/analysis/document/switching/switch.ts';
import { differenceOf, varied } from '../../../engine/analysis/document/variations.ts';
import { catalogue } from '../../../engine/analysis/requests/catalogue.ts';
import { conventionalModel } from '../../../engine/analysis/running/conventional.ts';
import { applicable } from '../../../engine/base/fields.ts';
import { readOptions } from '../../../engine/base/options.ts';
import { ESTIMATORS } from '../../../engine/estimators/index.ts';
import { readErrors } from '../../../engine/model/design/specification.ts';
import { CASES } from '../../support/every-method.js';
import { seeded } from '../../support/simulate.js';

const SETTING = { catalogue: catalogue(), panel: { unit: 'id', time: 't' } };
const { estimators } = SETTING.catalogue;
const entryOf = (id) => estimators.find((estimator) => estimator.id === id);
const plain = (value) => JSON.parse(JSON.stringify(value));

/** A value that is not the default, for the controls that have simple ones. */
function valueFor({ control, choices, default: usual }, random) {
  const values = {
    choice: () => random.pick(Object.keys(choices)).replace(/^\d+$/, '') || undefined,
    flag: () => !usual,
    integer: () => (usual ?? 0) + 1,
    limit: () => 9,
    column: () => 'w',
    expression: () => 'positive',
    terms: () => ['z1'],
    'own-terms': () => ['x1'],
    effects: () => ['id', 'group^t'],
    'effects-and-slopes': () => ['id', 'id[t]', 'group^t'],
  };
  return values[control]?.();
}

/** Each working model, and versions of it with options drawn from its estimator's declaration. */
const MODELS = CASES.filter(({ file }) => file === 'models.csv').flatMap(({ analysis: { models } }, seed) => {
  const [[model], random] = [models, seeded(seed)];
  const { fields, covariances, errorFields } = entryOf(model.estimator);
  const drawn = () => {
    const options = Object.entries(fields).map(([key, field]) => [
      key,
      random.integer(2) ? valueFor(field, random) : undefined,
    ]);
    const type = random.pick(covariances);
    const takesClusters = type === 'cluster' && (!errorFields || errorFields.cluster.by);
    const vcov = type && { type, ...(takesClusters && { by: ['village'] }) };
    const more = model.formula && { formula: `${model.formula} - 1`, repeat: { by: 'group' }, controlSets: ['Usual'] };
    return plain(
      applicable({ ...plain(Object.fromEntries(options)), ...model, ...more, vcov, filter: 't > 1' }, fields),
    );
  };
  return [model, drawn(), drawn(), { ...drawn(), defaults: 'earlier' }];
});

test.each(estimators)('every model is restored by switching to $id and back', (other) => {
  for (const model of MODELS) {
    const there = plain(switched(model, other, SETTING));
    expect(plain(switched(there, entryOf(model.estimator), SETTING)).setAside ?? []).toEqual([]);
    expect(plain(switched(there, entryOf(model.estimator), SETTING))).toEqual(model);
  }
});

test.each(estimators)('every model has only options that $id takes', (other) => {
  const estimator = ESTIMATORS.find(({ id }) => id === other.id);
  for (const model of MODELS.filter((given) => given.estimator !== other.id)) {
    const [spec] = readAnalysis({
      data: { file: 'a' },
      panel: SETTING.panel,
      models: [plain(switched(model, other, SETTING))],
    }).models;
    const { estimator: id, vcov, filter, setAside, repeat, controlSets, ...options } = conventionalModel({}, spec);
    expect(applicable(readOptions(estimator.options, options), {})).toMatchObject(options);
    if (vcov && vcov.type !== 'conley') expect(readErrors(estimator, vcov).vcov.type).toBe(vcov.type);
  }
});

test.each(estimators)('what $id cannot use of the data is said', (other) => {
  const model = {
    ...{ estimator: 'within', formula: 'y ~ x1', weights: 'w', absorb: ['id', 'region'] },
    ...{ endogenous: ['x1'], instruments: ['z1'], vcov: { type: 'cluster', by: ['village'] } },
  };
  const { setAside, ...used } = switched(model, other, SETTING);
  const said = setAsideInWords({ ...used, setAside }, SETTING, String).join();
  for (const column of ['w', 'region', 'z1', 'village'])
    expect(JSON.stringify(used).includes(`"${column}"`), column).toBe(!new RegExp(`\\b${column}\\b`).test(said));
});

test('a model is restored at the end of any round of estimators, also with new names on the way', () => {
  const random = seeded(1);
  const names = { x1: 'First one', w: 'The weight', t: 'Year', village: 'Place', z1: 'Far z', treated: 'Is treated' };
  const renamed = (model) => {
    const draft = readAnalysis({ data: { file: 'a' }, panel: SETTING.panel, models: [model] });
    carryRenaming(draft, 0, names, SETTING.catalogue);
    return plain(draft.models[0]);
  };
  const later = { ...SETTING, panel: { unit: 'id', time: 'Year' } };
  const tour = (model, setting) =>
    [0, 1, 2].reduce((current) => plain(switched(current, random.pick(estimators), setting)), model);
  for (const model of MODELS) {
    const back = switched(tour(renamed(tour(model, SETTING)), later), entryOf(model.estimator), later);
    expect(plain(back)).toEqual(renamed(model));
  }
});

test('any model is any other with their difference', () => {
  const random = seeded(2);
  const meaning = ({ variation, repeat, setAside, formula, ...options }) => {
    const estimator = entryOf(options.estimator);
    const defaults = Object.entries(estimator.fields).map(([key, field]) => [key, field.default]);
    const listing = listingKeys(estimator).map((key) => [key, undefined]);
    return plain({
      ...{ ...Object.fromEntries(defaults), ...options, ...Object.fromEntries(listing) },
      sets: readEffects(options, estimator, SETTING.panel).sets.toSorted(),
      formula: formula?.split(/ [~+] | (?=-)/).sort(),
    });
  };
  for (const model of MODELS) {
    const base = random.pick(MODELS);
    const variation = plain(differenceOf(base, 'Base', model, SETTING));
    expect(meaning(varied(base, variation, SETTING))).toEqual(meaning(model));
  }
});
