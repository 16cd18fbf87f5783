// Everything in an analysis that names a model. The window imports this file.
import type { TableOptions } from '../report/tables/options.ts';
import type { Analysis } from './schema.ts';

/** Gives a model's new name, or nothing if the model is gone. */
export type Following = (name: string) => string | undefined;

function followedKeys<T>(record: Record<string, T> | undefined, follow: Following): Record<string, T> | undefined {
  const entries = Object.entries(record ?? {}).flatMap(([name, value]) => {
    const followed = follow(name);
    return followed === undefined ? [] : [[followed, value]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A test goes with its model. */
export function redirectModels(draft: Analysis, follow: Following): void {
  const followed = (names: string[]): string[] => names.flatMap((name) => follow(name) ?? []);
  draft.tests = draft.tests
    .filter(({ model, models = [] }) =>
      [...models, ...(model ? [model] : [])].every((name) => follow(name) !== undefined),
    )
    .map((test) => ({
      ...test,
      model: test.model && follow(test.model),
      models: test.models && followed(test.models),
    }));
  for (const summary of draft.summaries) summary.model &&= follow(summary.model);
  for (const table of draft.tables as Partial<TableOptions>[]) {
    table.models &&= followed(table.models);
    table.titles &&= followedKeys(table.titles, follow);
    table.groups &&= followedKeys(table.groups, follow);
  }
}
