// Carries new names of columns into everything that uses them. The window imports this file.
import type { Control, Field } from '../../base/fields.ts';
import { own, withKeys } from '../../base/records.ts';
import { quoteName, withoutBackticks } from '../../data/expression/print.ts';
import { withNames } from '../../data/expression/renaming.ts';
import { withColumnNames } from '../../data/steps/mentions.ts';
import { renamingOf } from '../../data/steps/names.ts';
import type { Step } from '../../data/steps/step.ts';
import { factorsOf, splitLevel } from './term-names.ts';
import type { Catalogue } from '../requests/catalogue.ts';
import { type Following, redirectModels } from './model-mentions.ts';
import type { Analysis } from './schema.ts';

/** From old names to new ones, all at once. */
export type Renaming = Record<string, string>;
type Entry = Record<string, unknown>;
type Rewrite = (text: string, names: Renaming) => string;

const inName: Rewrite = (name, names) => own(names, name) ?? name;
const inExpression: Rewrite = (source, names) => withNames(source, (name) => inName(name, names));

/** A coefficient's or a row's name, such as `lag(x, 2):kind=top`. Bare columns stand there without backticks. */
const inTerm: Rewrite = (term, names) => {
  if (Object.hasOwn(names, term)) return names[term];
  const [, equation, rest] = /^(\[[^\]]+\])(.+)$/.exec(term) ?? [];
  if (equation) return equation + inTerm(rest, names);
  const leading = Object.keys(names).find(
    (name) => /[:=]/.test(name) && /^[:=]/.test(term.slice(name.length)) && term.startsWith(name),
  );
  if (leading !== undefined) return names[leading] + inTerm(`_${term.slice(leading.length)}`, names).slice(1);
  const factors = factorsOf(term);
  if (factors.length > 1) return factors.map((factor) => inTerm(factor, names)).join(':');
  const level = splitLevel(term);
  if (level) return `${inTerm(level[0], names)}=${level[1]}`;
  return /^(`.*`|\w+\(.*\))$/.test(term) ? inExpression(term, names) : term;
};

/** `a^b` and `a[x]`. */
const inEffect: Rewrite = (entry, names) => {
  if (Object.hasOwn(names, entry)) return names[entry];
  const [, group, slope] = /^(.+?)\s*\[\s*(.+?)\s*\]$/.exec(entry) ?? [];
  if (slope !== undefined) return `${inEffect(group, names)}[${inEffect(slope, names)}]`;
  const parts = entry.split('^').map((part) => own(names, part.trim().replace(/^`(.*)`$/, '$1')) ?? part);
  return parts.join('^');
};

/** Equations in coefficients. An equation's name in square brackets is no column. */
const inRestriction: Rewrite = (source, names) =>
  source
    .split(/(`[^`]*`)|(\[[^\]]*\])/)
    .map((piece = '') => (piece.startsWith('[') ? piece : withNames(piece, (name) => inTerm(name, names))))
    .join('');

function eachText(value: unknown, rewrite: (text: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => eachText(item, rewrite));
  return typeof value === 'string' ? rewrite(value) : value;
}

/** The copies of a repeated model are named after columns: "FE: sales" and "FE: size = 1". */
function copyRenaming(draft: Analysis, name: (old: string) => string, outcome: (old: string) => string): Following {
  const prefixes = draft.models.map((model, index) => `${model.name ?? `(${index + 1})`}: `);
  return (copy) => {
    for (const [index, { repeat: { by, outcomes = [] } = {} }] of draft.models.entries()) {
      const prefix = prefixes[index];
      const explained = outcomes.find((source) => copy === prefix + withoutBackticks(source));
      if (explained !== undefined) return prefix + withoutBackticks(outcome(explained));
      if (by !== undefined && copy.startsWith(`${prefix}${by} = `))
        return prefix + name(by) + copy.slice(prefix.length + by.length);
    }
    return copy;
  };
}

const EQUATION_PARTS = ['formula', 'endogenous', 'instruments', 'withinOnly'];

function renameFollowing(draft: Analysis, names: Renaming, catalogue: Catalogue, columns: readonly string[]): void {
  const name = (old: string): string => inName(old, names);
  const expression = (source: string): string => inExpression(source, names);
  const nameOrExpression = (source: string): string =>
    own(names, source) ?? (columns.includes(source) ? source : expression(source));
  const change = (entry: unknown, keys: string[], rewrite: (text: string) => string): void => {
    const options = (entry ?? {}) as Entry;
    for (const key of keys) if (key in options) options[key] = eachText(options[key], rewrite);
  };
  const effect = (entry: string): string => (columns.includes(entry) ? name(entry) : inEffect(entry, names));
  const term = (text: string): string => (columns.includes(text) ? name(text) : inTerm(text, names));
  const restriction = (source: string): string => inRestriction(source, names);
  // Some take a column's bare name as well as an expression, so the new name must do for both.
  const quotedIfNeeded = (source: string): string =>
    Object.hasOwn(names, source) ? quoteName(names[source]) : nameOrExpression(source);
  const TEXTS: Partial<Record<Control, (text: string) => string>> = {
    formula: expression,
    terms: expression,
    'own-terms': expression,
    'own-term': term,
    'own-variable': nameOrExpression,
    'ticked-terms': expression,
    'ticked-effects': effect,
    filters: expression,
    expression: quotedIfNeeded,
    column: nameOrExpression,
    columns: nameOrExpression,
    effects: effect,
    'effects-and-slopes': effect,
    clusters: effect,
    coefficient: term,
    restrictions: restriction,
    'coefficient-expression': restriction,
  };
  const neighbours = (spec: unknown): void => change(spec, ['x', 'y', 'group'], name);
  const errors = (spec: unknown): void => {
    change(spec, ['by'], effect);
    change(spec, ['x', 'y'], name);
  };
  const options = (entry: Entry, fields: Record<string, Field> = {}): void => {
    for (const [key, { control }] of Object.entries(fields)) {
      const [rewrite, value] = [TEXTS[control], entry[key]];
      const parts = Array.isArray(value) ? value : [];
      if (rewrite) change(entry, [key], rewrite);
      else if (control === 'equations') for (const part of parts) change(part, EQUATION_PARTS, expression);
      else if (control === 'instrument-sets') for (const part of parts) change(part, ['variable'], expression);
      else if (control === 'neighbours') neighbours(value);
      else if (control === 'points' && value) entry[key] = withKeys(value as Entry, nameOrExpression);
    }
    change(
      entry,
      ['filter'].filter((key) => !TEXTS[fields[key]?.control]),
      expression,
    );
    errors(entry.vcov);
  };
  const fieldsOf = (methods: Catalogue['descriptions'], id: string): Record<string, Field> | undefined =>
    methods.find((method) => method.id === id)?.fields;

  change(draft.panel, ['unit', 'time'], name);
  change(draft, ['filter'], expression);
  neighbours(draft.neighbours);
  draft.labels &&= withKeys(draft.labels, term);
  for (const set of Object.keys(draft.controlSets ?? {})) change(draft.controlSets, [set], expression);
  redirectModels(draft, copyRenaming(draft, name, quotedIfNeeded));
  for (const model of draft.models) {
    options(model, fieldsOf(catalogue.estimators, model.estimator));
    change(model.repeat, ['by'], name);
    change(model.repeat, ['outcomes'], quotedIfNeeded);
    change(model.repeat, ['blocks'], expression);
  }
  for (const test of draft.tests) {
    const fields = fieldsOf(catalogue.tests, test.test);
    options(test, fields);
    if (!fields?.variable) change(test, ['variable'], quotedIfNeeded);
  }
  for (const summary of draft.summaries) options(summary, fieldsOf(catalogue.descriptions, summary.summary));
  for (const guide of draft.guides) change(guide, ['formula', 'filter'], expression);
  for (const figure of Object.values(draft.figures ?? {})) change(figure, ['hide'], term);
  for (const table of draft.tables) {
    change(table, ['order', 'hide'], term);
    for (const key of ['rename', 'indicate']) table[key] &&= withKeys(table[key] as Entry, term);
  }
}

/** The step as it reads when the columns have these names before it, and those of its own making too. */
export function renamedStep(step: Step, names: Renaming, { steps }: Catalogue): Step {
  const { fields = {} } = steps.find(({ id }) => id === step.step) ?? {};
  return withColumnNames(step, fields, (name) => inName(name, names));
}

/** Rewrites the steps from `position` on, and all that follows the steps. `columns` are the names that exist. */
export function carryRenaming(
  draft: Analysis,
  position: number,
  renaming: Renaming,
  catalogue: Catalogue,
  columns: readonly string[] = [],
): void {
  let names = renaming;
  draft.steps = draft.steps?.map((step, i) => {
    if (i < position) return step;
    const renamed = renamedStep(step, names, catalogue);
    // From here on, such a column goes by the name that this step gives it.
    names = Object.fromEntries(Object.entries(names).filter(([old]) => !Object.hasOwn(renamingOf(step), old)));
    return renamed;
  });
  renameFollowing(draft, names, catalogue, columns);
}
