// What a model's estimator cannot use stays with the model, and returns when it can be used. The window imports this file.
import { applicable, isGiven, unmetCondition, type Field } from '../../../base/fields.ts';
import { isSame, picked } from '../../../base/records.ts';
import { listed } from '../../../base/wording.ts';
import type { TitleOf } from '../../../data/expression/words.ts';
import { estimatorEntry } from '../../requests/catalogue-entries.ts';
import type { Catalogue, EstimatorEntry } from '../../requests/catalogue.ts';
import { mentionsData } from '../mentions.ts';
import type { ModelSpec, SetAside } from '../schema.ts';
import { listingKeys } from './effects.ts';
import { firstFormula, termsOf } from './equation.ts';
import { fits, GROUPS, type Group, type Setting, type Stop } from './groups.ts';

const OF_A_FORMULA: Record<string, Field> = {
  repeat: { label: 'Copies', help: '', control: 'terms' },
  controlSets: { label: 'Shared controls', help: '', control: 'terms' },
};

/** With the fields of a model that only some estimators take. Earlier defaults belong to the estimator that had them. */
export function optionsOf({ id, fields }: EstimatorEntry): Record<string, Field> {
  return {
    ...fields,
    ...('formula' in fields && OF_A_FORMULA),
    ...(!('outcomes' in fields) && { intercept: { label: 'Intercept', help: '', control: 'flag' } }),
    defaults: { label: id, help: '', control: 'text' },
  };
}

export const isSingle = ({ part }: SetAside): boolean => !GROUPS.some((group) => group.part === part);

function fieldOf({ part, estimator }: SetAside, catalogue: Catalogue): Field | undefined {
  const entry = estimatorEntry(catalogue, estimator);
  return entry && optionsOf(entry)[part];
}

/** Two estimators have one option if they declare it in the same words: `method` and `lags` are many. */
export function suits(entry: SetAside, to: EstimatorEntry, catalogue: Catalogue): boolean {
  const [there, here] = [fieldOf(entry, catalogue), optionsOf(to)[entry.part]];
  return there?.label === here?.label && there?.help === here?.help && fits(here, entry.options[entry.part]);
}

export const singleOf = (model: ModelSpec, key: string): SetAside => ({
  part: key,
  estimator: model.estimator,
  options: { [key]: model[key] },
});

export function withEntries(model: ModelSpec, entries: SetAside[]): ModelSpec {
  return picked({ ...model, setAside: entries.length > 0 ? entries : undefined }) as ModelSpec;
}

/** Moves the options that do not apply from the model to what it has set aside. */
export function withIdleAside(model: ModelSpec, { fields }: EstimatorEntry): ModelSpec {
  const live = applicable(model, fields);
  const idle = Object.keys(picked(model)).filter((key) => live[key] === undefined);
  return withEntries(live, [...(model.setAside ?? []), ...idle.map((key) => singleOf(model, key))]);
}

/** With the options back that were set aside under its own estimator, whether or not they apply. */
export function withIdleBack(model: ModelSpec): ModelSpec {
  const { setAside = [] } = model;
  const own = setAside.filter((entry) => isSingle(entry) && entry.estimator === model.estimator);
  const options = Object.assign({}, ...own.map((entry) => entry.options));
  return withEntries(
    { ...options, ...picked(model) },
    setAside.filter((entry) => !own.includes(entry)),
  );
}

/** After a change of options within one estimator. One that merely gave way to its alternative is not kept. */
export function afterChange(former: ModelSpec, changed: ModelSpec, estimator: EstimatorEntry): ModelSpec {
  const { fields } = estimator;
  const live = applicable(changed, fields);
  const idle = Object.keys(fields).filter((key) => {
    const cause = unmetCondition(fields[key], fields, live);
    const matters = mentionsData(fields[key]) || listingKeys(estimator).includes(key);
    const wasChosen = isGiven(former[key]) && former[key] !== fields[key].default;
    return matters && wasChosen && cause !== undefined && fields[key].when?.[cause] !== 'absent';
  });
  return withIdleAside(withIdleBack({ ...live, ...picked(former, idle) }), estimator);
}

/** The group's entries, unless the user has since changed what stands in for them. */
export function trailOf(model: ModelSpec, group: Group, estimator: EstimatorEntry): SetAside[] {
  const trail = (model.setAside ?? []).filter(({ part }) => part === group.part);
  const { standIn = {}, terms = [] } = trail.at(-1) ?? {};
  const present = termsOf(firstFormula(model));
  const stands =
    isSame(standIn, picked(model, group.keysOf(estimator))) && terms.every((term) => present.includes(term));
  return stands ? trail : [];
}

export function stopsOf(trail: SetAside[], catalogue: Catalogue): Stop[] {
  return trail.map(({ estimator, options }, at) => ({
    estimator: estimatorEntry(catalogue, estimator) as EstimatorEntry,
    options,
    terms: trail[at - 1]?.terms,
  }));
}

function singleInWords(entry: SetAside, { catalogue, panel }: Setting, titleOf: TitleOf): string[] {
  const [field, value] = [fieldOf(entry, catalogue), entry.options[entry.part]];
  if (entry.part === 'effects' && value === 'twoway' && !field?.choices?.nested)
    return [`the effects of ${titleOf(panel.time ?? 'period')}`];
  if (!field || !mentionsData(field) || !isGiven(value)) return [];
  if (field.control === 'equations') return (value as unknown[]).length > 1 ? ['the further equations'] : [];
  const names = [value].flat().filter((name) => typeof name === 'string');
  return [`“${field.label}”${names.length > 0 ? ` (${listed(names.map(titleOf), 3)})` : ''}`];
}

/** What the user said about the data and the model does not use. A method's own choices mean nothing to another. */
export function setAsideInWords(model: ModelSpec, setting: Setting, titleOf: TitleOf): string[] {
  const estimator = estimatorEntry(setting.catalogue, model.estimator);
  if (!estimator || !model.setAside) return [];
  const whole = withIdleBack(model);
  const ofGroups = GROUPS.flatMap((group) => {
    const trail = trailOf(whole, group, estimator);
    if (trail.length === 0) return [];
    const now = { estimator, options: picked(whole, group.keysOf(estimator)), terms: trail.at(-1)?.terms };
    return group.lost(stopsOf(trail, setting.catalogue)[0], now, setting, titleOf);
  });
  return [...ofGroups, ...model.setAside.filter(isSingle).flatMap((entry) => singleInWords(entry, setting, titleOf))];
}
