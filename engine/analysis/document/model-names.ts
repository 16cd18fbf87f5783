// The names of models and of their copies. The window imports this file.
import type { Analysis, TestSpec } from './schema.ts';

export function modelNames({ models }: Analysis): string[] {
  return models.map(({ name }, index) => name ?? `(${index + 1})`);
}

/** Numbered names would shift, and with them whatever refers to them. */
export function pinNames(draft: Analysis): void {
  modelNames(draft).forEach((name, index) => (draft.models[index].name = name));
  for (const test of draft.tests) if (!test.models && test.variable === undefined) test.model ??= draft.models[0]?.name;
}

/** Whether `name` is the model `parent` or one of its copies. */
export const belongsTo = (analysis: Analysis, parent: string, name: string): boolean =>
  name === parent || (name.startsWith(`${parent}: `) && !modelNames(analysis).includes(name));

/** What the copy for one group is called after its model's name. A number alone would say nothing. */
export const groupLabel = (by: string, level: string): string => (/^[-\d.]+$/.test(level) ? `${by} = ${level}` : level);

/** The models that a test names. */
export const testedModels = ({ model, models = [] }: TestSpec): string[] => [...models, ...(model ? [model] : [])];
