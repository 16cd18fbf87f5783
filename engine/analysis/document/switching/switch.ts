// A model under another estimator. It keeps all that it can, and switching back restores it. The window imports this file.
import { readParts, writeParts } from '../../../data/expression/formula-parts.ts';
import { picked } from '../../../base/records.ts';
import { estimatorEntry } from '../../requests/catalogue-entries.ts';
import type { Catalogue, EstimatorEntry } from '../../requests/catalogue.ts';
import type { ModelSpec, SetAside } from '../schema.ts';
import type { Options, Written } from './effects.ts';
import { equationFor, firstFormula, keysSaidBy, termsOf, withTerms } from './equation.ts';
import { GROUPS, type Context, type Group, type Setting } from './groups.ts';
import {
  isSingle,
  optionsOf,
  singleOf,
  stopsOf,
  suits,
  trailOf,
  withEntries,
  withIdleAside,
  withIdleBack,
} from './set-aside.ts';

/** The options outside the groups: those that the new estimator has too, and those that wait. */
function singlesFor(
  model: ModelSpec,
  from: EstimatorEntry,
  to: EstimatorEntry,
  catalogue: Catalogue,
): { options: Options; waiting: SetAside[] } {
  const grouped = [...keysSaidBy(model), ...GROUPS.flatMap((group) => group.keysOf(from))];
  const keys = Object.keys(picked(model, Object.keys(optionsOf(from)))).filter((key) => !grouped.includes(key));
  const all = [...(model.setAside ?? []).filter(isSingle), ...keys.map((key) => singleOf(model, key))];
  // A list of outcomes cannot hold a formula that is unfinished, or say that there is no intercept.
  const [formula, parts] = [firstFormula(model), readParts(firstFormula(model))];
  const asFormula = { ...model, estimator: catalogue.usualEstimator, formula, intercept: false };
  if ('outcomes' in to.fields && formula && !parts?.outcome) all.push(singleOf(asFormula, 'formula'));
  else if ('outcomes' in to.fields && parts?.intercept === false) all.push(singleOf(asFormula, 'intercept'));
  const taken = all.filter((entry) => suits(entry, to, catalogue));
  return {
    options: Object.assign({}, ...taken.map((entry) => entry.options)),
    waiting: all.filter((entry) => !taken.includes(entry)),
  };
}

/** Goes back along the group's trail if the estimator is on it, and else a step further. */
function follow(
  group: Group,
  trail: SetAside[],
  left: SetAside,
  to: EstimatorEntry,
  context: Context,
): Written & { trail: SetAside[] } {
  const stops = stopsOf([...trail, left], context.catalogue);
  const back = stops.findLastIndex((stop) => stop.estimator === to && (group.stillServes?.(stop, context) ?? true));
  if (back >= 0) return { options: stops[back].options, terms: stops[back].terms, trail: trail.slice(0, back) };
  const { options, terms } = group.write(stops, to, context);
  const hasNothingToKeep = !group.isAlwaysSet && Object.keys(stops[0].options).length === 0;
  return { options, terms, trail: hasNothingToKeep ? [] : [...trail, { ...left, standIn: options }] };
}

export function switched(given: ModelSpec, to: EstimatorEntry, setting: Setting): ModelSpec {
  const from = estimatorEntry(setting.catalogue, given.estimator);
  if (from === to) return given;
  if (!from) return { ...given, estimator: to.id };
  const model = withIdleBack(given);
  const trails = GROUPS.map((group) => trailOf(model, group, from));
  const standIns = trails.flatMap((trail) => trail.at(-1)?.terms ?? []);
  let formula = withTerms(firstFormula(model), (terms) => terms.filter((term) => !standIns.includes(term)));
  const { options: singles, waiting } = singlesFor(model, from, to, setting.catalogue);
  const { intercept, formula: unfinished = '', ...options } = singles;
  formula ||= String(unfinished);
  const parts = intercept === false ? readParts(formula) : undefined;
  if (parts) formula = writeParts({ ...parts, intercept: false });

  const context: Context = { ...setting, others: options, needsPeriods: false };
  const entries = GROUPS.flatMap((group, at) => {
    const left = { part: group.part, estimator: from.id, options: picked(model, group.keysOf(from)) };
    const { options: written, terms = [], trail } = follow(group, trails[at], left, to, context);
    Object.assign(options, written);
    // A term that the user has written is no stand-in, and stays.
    const added = terms.filter((term) => !termsOf(formula).includes(term));
    const { isTreatment = false } = group;
    formula = withTerms(formula, (own) => (isTreatment ? [...added, ...own] : [...own, ...added]));
    context.needsPeriods ||= isTreatment && terms.length > 0;
    return trail.map((entry, place) =>
      place === trail.length - 1 && added.length > 0 ? { ...entry, terms: added } : entry,
    );
  });
  const { id, name, filter, variation } = model;
  const converted = { id, name, estimator: to.id, ...options, ...equationFor(to, formula, options), filter, variation };
  return withIdleAside(withEntries(converted, [...waiting, ...entries]), to);
}
