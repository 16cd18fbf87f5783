// A variation is its difference from another model, and follows that model. The window imports this file.
import { isGiven } from '../../base/fields.ts';
import { isSame, own, picked } from '../../base/records.ts';
import { Refusal } from '../../base/refusal.ts';
import { unknownName } from '../../base/suggest.ts';
import { readParts, writeParts } from '../../data/expression/formula-parts.ts';
import { parsed } from '../../data/expression/parse.ts';
import { bothFilters } from '../../data/expression/print.ts';
import { estimatorEntry } from '../requests/catalogue-entries.ts';
import type { EstimatorEntry } from '../requests/catalogue.ts';
import { mentionsData } from './mentions.ts';
import { modelNames } from './model-names.ts';
import type { Analysis, ModelSpec, Variation } from './schema.ts';
import { listingKeys, readEffects, writeEffects, type Options } from './switching/effects.ts';
import { equationFor, firstFormula, keysSaidBy } from './switching/equation.ts';
import { fits, type Setting } from './switching/groups.ts';
import { optionsOf, withIdleAside, withIdleBack } from './switching/set-aside.ts';
import { switched } from './switching/switch.ts';

/** What a variation takes from no other model. */
const OWN_FIELDS = ['id', 'name', 'repeat', 'variation'];

/** All of a model that a variation of it would take. */
export function inheritable(model: ModelSpec): ModelSpec {
  const keys = Object.keys(model).filter((key) => !OWN_FIELDS.includes(key) && key !== 'setAside');
  return picked(model, keys) as ModelSpec;
}

function inherited(base: ModelSpec, id: string | undefined, setting: Setting): ModelSpec {
  const estimator = estimatorEntry(setting.catalogue, id ?? base.estimator);
  const model = estimator ? switched(base, estimator, setting) : { ...base, estimator: id ?? base.estimator };
  const setAside = model.setAside?.filter(({ part }) => part !== 'repeat');
  return structuredClone(withIdleBack({ ...inheritable(model), setAside }));
}

function variedFormula(formula: string, { outcome, add = [], drop = [], instead = {}, intercept }: Variation): string {
  const parts = readParts(formula);
  if (!parts) return formula;
  const kept = parts.terms.filter((term) => !drop.includes(term)).map((term) => own(instead, term) ?? term);
  const terms = [...kept, ...Object.values(instead), ...add];
  return writeParts({ outcome: outcome ?? parts.outcome, terms, intercept: intercept ?? parts.intercept });
}

/** Effects that the estimator cannot take stand in `absorb` all the same, so that the model is refused and is no mere copy. */
function variedEffects(model: ModelSpec, variation: Variation, estimator: EstimatorEntry, setting: Setting): Options {
  const { addEffects = [], dropEffects = [] } = variation;
  if (addEffects.length + dropEffects.length === 0) return {};
  const { panel } = setting;
  const { kind, sets: given } = readEffects(model, estimator, panel);
  const sets = [...new Set([...given.filter((set) => !dropEffects.includes(set)), ...addEffects])];
  const cleared = Object.fromEntries(listingKeys(estimator).map((key) => [key, undefined]));
  const others = picked({ ...model, ...cleared });
  const { options } = writeEffects({ kind, sets }, estimator, {
    panel,
    others,
    mayAddIndicators: false,
    keepsWay: true,
  });
  const got = readEffects({ ...others, ...options }, estimator, panel).sets;
  return { ...cleared, ...(sets.every((set) => got.includes(set)) ? options : { absorb: sets }) };
}

/** A method's own choice lapses under another estimator, unless it is all that the variation is about. */
function variedOptions(variation: Variation, estimator: EstimatorEntry, { catalogue }: Setting): Options {
  const { of, set = {}, ...structured } = variation;
  const fields = optionsOf(estimator);
  const isAboutData = (key: string): boolean =>
    catalogue.estimators.some((other) => other.fields[key] && mentionsData(other.fields[key]));
  const usable = Object.keys(set).filter(
    (key) => set[key] === null || fits(fields[key], set[key]) || ['vcov', 'filter'].includes(key) || isAboutData(key),
  );
  const keys = usable.length + Object.keys(picked(structured)).length > 0 ? usable : Object.keys(set);
  // Null is a value of a limit, which then has none.
  const valueOf = (key: string): unknown => (fields[key]?.control === 'limit' ? set[key] : (set[key] ?? undefined));
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)]));
}

/** The model that `variation` makes of `base`. */
export function varied(base: ModelSpec, variation: Variation, setting: Setting): ModelSpec {
  const model = inherited(base, variation.estimator, setting);
  const estimator = estimatorEntry(setting.catalogue, model.estimator);
  if (!estimator) return { ...model, variation };
  const changesTerms = ['outcome', 'add', 'drop', 'instead', 'intercept'].some((key) => key in picked(variation));
  if (changesTerms) Object.assign(model, equationFor(estimator, variedFormula(firstFormula(model), variation), model));
  if (variation.filter) model.filter = bothFilters(model.filter, variation.filter);
  Object.assign(model, variedOptions(variation, estimator, setting));
  return withIdleAside({ ...model, ...variedEffects(model, variation, estimator, setting), variation }, estimator);
}

function termDifference(base: ModelSpec, model: ModelSpec): Partial<Variation> | undefined {
  const [there, here] = [base, model].map((spec) => readParts(firstFormula(spec)));
  if (!there || !here) return undefined;
  const isNew = (term?: string): boolean => term !== undefined && !there.terms.includes(term);
  const lost = there.terms.filter((term) => !here.terms.includes(term));
  const inPlaceOf = (term: string): string => here.terms[there.terms.indexOf(term)];
  const replaced = lost.filter((term) => isNew(inPlaceOf(term)));
  return {
    outcome: here.outcome === there.outcome ? undefined : here.outcome,
    add: here.terms.filter((term) => isNew(term) && !replaced.map(inPlaceOf).includes(term)),
    drop: lost.filter((term) => !replaced.includes(term)),
    instead: replaced.length > 0 ? Object.fromEntries(replaced.map((term) => [term, inPlaceOf(term)])) : undefined,
    intercept: here.intercept === there.intercept ? undefined : here.intercept,
  };
}

/** What the model's filter asks beyond that of the base. Nothing if it is another one altogether. */
function narrowing(base = '', filter = ''): string | undefined {
  if (filter === base) return '';
  if (!base) return filter;
  const opening = [`${base} & `, `(${base}) & `].find((start) => filter.startsWith(start));
  const rest = filter.slice(opening?.length);
  const isGrouped = (source: string): boolean => !source.includes('|') || parsed(source)?.type === 'group';
  return opening && parsed(rest) && isGrouped(rest) && isGrouped(opening.slice(0, -3)) ? rest : undefined;
}

/** How `model` differs from `base`, which is called `of`. */
export function differenceOf(base: ModelSpec, of: string, given: ModelSpec, setting: Setting): Variation {
  const model = withIdleBack(given);
  const start = inherited(base, model.estimator, setting);
  const estimator = estimatorEntry(setting.catalogue, model.estimator);
  const [terms, filter] = [termDifference(start, model), narrowing(start.filter, model.filter)];
  const [there = [], here = []] = estimator
    ? [start, model].map((spec) => readEffects(spec, estimator, setting.panel).sets)
    : [];
  const structured: Options = {
    estimator: model.estimator === base.estimator ? undefined : model.estimator,
    ...terms,
    addEffects: here.filter((set) => !there.includes(set)),
    dropEffects: there.filter((set) => !here.includes(set)),
    filter: filter || undefined,
  };
  const variation = { of, ...Object.fromEntries(Object.entries(structured).filter(([, value]) => isGiven(value))) };
  const settled = [
    ...OWN_FIELDS,
    'setAside',
    ...(terms ? keysSaidBy(model) : []),
    ...(filter === undefined ? [] : ['filter']),
    ...(estimator && !isSame(there.toSorted(), here.toSorted()) ? listingKeys(estimator) : []),
  ];
  const valueOf = (spec: ModelSpec, key: string): unknown =>
    spec[key] === undefined ? estimator?.fields[key]?.default : spec[key];
  const keys = Object.keys({ ...start, ...model }).filter(
    (key) => !settled.includes(key) && !isSame(valueOf(start, key), valueOf(model, key)),
  );
  const isLimit = (key: string): boolean => estimator?.fields[key]?.control === 'limit';
  const set = Object.fromEntries(keys.map((key) => [key, (isLimit(key) ? valueOf(model, key) : model[key]) ?? null]));
  return keys.length > 0 ? { ...variation, set } : variation;
}

/** The base may have come to agree with a variation for a time. What the variation asked for then shows as no difference, and is kept. */
function withWhatStillHolds(now: Variation, former: Variation, model: ModelSpec, setting: Setting): Variation {
  const estimator = estimatorEntry(setting.catalogue, model.estimator);
  const { terms = [], outcome } = readParts(firstFormula(model)) ?? {};
  const sets = estimator ? readEffects(model, estimator, setting.panel).sets : [];
  const joined = (key: 'add' | 'drop' | 'addEffects' | 'dropEffects', present: string[], wanted: boolean): string[] => [
    ...new Set([...(former[key] ?? []).filter((item) => present.includes(item) === wanted), ...(now[key] ?? [])]),
  ];
  const stillSet = Object.entries(former.set ?? {}).filter(([key, value]) => isSame(model[key] ?? null, value));
  const set = { ...Object.fromEntries(stillSet), ...now.set };
  const all = {
    ...now,
    estimator: now.estimator ?? (former.estimator === model.estimator ? former.estimator : undefined),
    outcome: now.outcome ?? (former.outcome === outcome ? outcome : undefined),
    add: joined('add', terms, true).filter((term) => !Object.values(now.instead ?? {}).includes(term)),
    drop: joined('drop', terms, false).filter((term) => !own(now.instead, term)),
    addEffects: joined('addEffects', sets, true),
    dropEffects: joined('dropEffects', sets, false),
    set: Object.keys(set).length > 0 ? set : undefined,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => isGiven(value))) as Variation;
}

/** Whether it is written out, as the window keeps it. Its difference is then what it differs in. */
export const isWhole = (model: ModelSpec): boolean => model.estimator !== '' && firstFormula(model) !== '';

/** For any other variation in an analysis file: options beside its difference are part of that. */
export function withOwnOptionsSet(model: ModelSpec): ModelSpec {
  const { variation, estimator } = model;
  if (!variation || isWhole(model)) return model;
  const keys = Object.keys(model).filter((key) => key !== 'estimator' && !OWN_FIELDS.includes(key));
  const set = { ...picked(model, keys), ...variation.set };
  return { ...model, variation: { ...(estimator && { estimator }), ...variation, ...(keys.length > 0 && { set }) } };
}

/** The places of the variations, each after the model that it follows. */
function inOrderOfDescent(analysis: Analysis): { index: number; base: number }[] {
  const names = modelNames(analysis);
  const ordered: { index: number; base: number }[] = [];
  const visit = (index: number, heirs: number[]): void => {
    const { of } = analysis.models[index].variation ?? {};
    if (of === undefined || ordered.some((entry) => entry.index === index)) return;
    if (!names.includes(of)) throw unknownName('model', of, names, 'variation.of');
    if (heirs.includes(index))
      throw new Refusal(
        'circular',
        `"${names[index]}" is a variation of itself, by way of "${of}". Name another base.`,
      );
    visit(names.indexOf(of), [...heirs, index]);
    ordered.push({ index, base: names.indexOf(of) });
  };
  analysis.models.forEach((_, index) => visit(index, []));
  return ordered;
}

/** Writes every variation out from its base. For one that `wasEdited`, its difference is first taken anew. */
export function followBases(draft: Analysis, setting: Setting, wasEdited: (model: ModelSpec) => boolean): void {
  const names = modelNames(draft);
  for (const { index, base } of inOrderOfDescent(draft)) {
    const model = draft.models[index];
    const whole = (variation: Variation): ModelSpec => ({
      ...varied(draft.models[base], variation, setting),
      ...picked(model, OWN_FIELDS),
      variation,
    });
    const former = model.variation as Variation;
    const following = whole(former);
    const isOwn = wasEdited(model) && !isSame(inheritable(model), inheritable(following));
    const difference = isOwn && differenceOf(draft.models[base], names[base], model, setting);
    draft.models[index] = difference ? whole(withWhatStillHolds(difference, former, model, setting)) : following;
  }
}
