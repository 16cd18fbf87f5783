// Changes to the options of a model, test or other entry of the analysis.
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { applicable, isGiven, type Field } from '../../engine/base/fields.ts';
import type { Remedy } from '../../engine/base/refusal.ts';

export type Options = Record<string, unknown>;

/** Sets an option, and clears those that no longer apply. */
export function withOption(options: Options, fields: Record<string, Field>, key: string, value: unknown): Options {
  return applicable({ ...options, [key]: isGiven(value) ? value : undefined }, fields);
}

/** Those of `options` that another method, with these `fields`, also takes. */
export function carriedOver(options: Options, fields: Record<string, Field>): Options {
  const fits = ([key, value]: [string, unknown]): boolean =>
    key in fields && (!fields[key].choices || String(value) in fields[key].choices);
  return applicable(Object.fromEntries(Object.entries(options).filter(fits)), fields);
}

/** `entry` is the model or test at fault. Paths into the data, the steps and the panel always start at the analysis. */
export function applyRemedy({ set, splice }: Remedy, analysis: Analysis, entry: object = analysis): void {
  for (const [path, value] of Object.entries(set)) {
    const keys = path.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.'));
    const root = (['data', 'panel', 'steps'].includes(keys[0]) ? analysis : entry) as Options;
    const parent = keys.slice(0, -1).reduce((object, key) => (object[key] ??= {}) as Options, root);
    parent[keys[keys.length - 1]] = value ?? undefined;
  }
  if (splice) analysis.steps = (analysis.steps ?? []).toSpliced(splice.at, splice.removed, ...splice.steps);
}

/** `base`, or failing that `base` with the lowest number that is free. */
export function freeName(base: string, taken: readonly string[], separator = ' '): string {
  let name = base;
  for (let number = 2; taken.includes(name); number++) name = `${base}${separator}${number}`;
  return name;
}
