// Everything in an analysis that names a model. The window imports this file.
import type { TableOptions } from '../../report/tables/options.ts';
import { type Following, followedKeys, redirectExhibits } from './exhibit-keys.ts';
import { testedModels } from './model-names.ts';
import type { Analysis, TestSpec } from './schema.ts';

export type { Following };

/** What lost a model. */
export interface Dependents {
  /** They went with it. */
  tests: TestSpec[];
  /** These are places in their lists. */
  tables: number[];
  descriptions: number[];
  variations: number[];
}

/** `follow` gives a model's new name, or nothing if the model is gone. */
export function redirectModels(draft: Analysis, follow: Following): Dependents {
  const followed = (names: string[]): string[] => [...new Set(names.flatMap((name) => follow(name) ?? []))];
  const loses = (names: unknown): boolean => [names ?? []].flat().some((name) => follow(name as string) === undefined);
  const placesWhere = <Entry>(entries: Entry[], named: (entry: Entry) => unknown): number[] =>
    entries.flatMap((entry, place) => (loses(named(entry)) ? [place] : []));
  const dependents = {
    tests: draft.tests.filter((test) => loses(testedModels(test))),
    tables: placesWhere(draft.tables, ({ models }) => models),
    descriptions: placesWhere(draft.summaries, ({ model, models }) => model ?? models),
    variations: placesWhere(draft.models, ({ variation }) => variation?.of),
  };

  draft.tests = draft.tests.filter((test) => !dependents.tests.includes(test));
  draft.testsSetAside &&= draft.testsSetAside.filter(({ test }) => !loses(testedModels(test)));
  for (const entry of [...draft.tests, ...(draft.testsSetAside ?? []).map(({ test }) => test), ...draft.summaries]) {
    entry.model &&= follow(entry.model);
    entry.models &&= followed(entry.models as string[]);
  }
  for (const model of draft.models) {
    const base = model.variation && follow(model.variation.of);
    model.variation &&= base === undefined ? undefined : { ...model.variation, of: base };
  }
  for (const table of draft.tables as Partial<TableOptions>[]) {
    table.models &&= followed(table.models);
    table.titles &&= followedKeys(table.titles, follow);
    table.groups &&= followedKeys(table.groups, follow);
    for (const row of table.rows ?? []) row.cells = followedKeys(row.cells, follow) ?? {};
    for (const panel of table.panels ?? []) panel.models = followed(panel.models);
  }
  redirectExhibits(draft, (key) => {
    const [, model, part] = /^models\/(.+)\/([^/]+)$/s.exec(key) ?? [];
    const name = model === undefined ? undefined : follow(model);
    return model === undefined ? key : name && `models/${name}/${part}`;
  });
  return dependents;
}
