// Everything in an analysis that names a model. The window imports this file.
import type { OutlineItem } from '../../report/prose/options.ts';
import type { TableOptions } from '../../report/tables/options.ts';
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
  for (const summary of draft.summaries) {
    summary.model &&= follow(summary.model);
    summary.models &&= followed(summary.models as string[]);
  }
  for (const table of draft.tables as Partial<TableOptions>[]) {
    table.models &&= followed(table.models);
    table.titles &&= followedKeys(table.titles, follow);
    table.groups &&= followedKeys(table.groups, follow);
    for (const row of table.rows ?? []) row.cells = followedKeys(row.cells, follow) ?? {};
    for (const panel of table.panels ?? []) panel.models = followed(panel.models);
  }

  const followKey: Following = (key) => {
    const [, model, part] = /^models\/(.+)\/([^/]+)$/s.exec(key) ?? [];
    const name = model === undefined ? undefined : follow(model);
    return model === undefined ? key : name && `models/${name}/${part}`;
  };
  draft.figureTitles &&= followedKeys(draft.figureTitles, followKey);
  draft.figures &&= followedKeys(draft.figures, followKey);
  const report = draft.report as { outline?: OutlineItem[] } | undefined;
  if (report?.outline)
    report.outline = report.outline.flatMap((item): OutlineItem[] => {
      if (!('key' in item)) return [item];
      const key = followKey(item.key);
      return key === undefined ? [] : [{ ...item, key }];
    });
}
