// While an entry is being computed, the window goes on showing its former result, dimmed.
import { isPending, type Entry, type Part } from '../../engine/analysis/running/priority.ts';
import { idsOf } from '../../engine/analysis/document/entry-ids.ts';
import type { Run } from '../../engine/analysis/running/run.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import type { View } from '../../engine/analysis/requests/view.ts';

export interface Shown {
  view: View;
  analysis: Analysis;
}

const LISTS = ['models', 'tests', 'guides', 'summaries', 'simulations'] as const;

/** A project's stored view, all of which is still to be confirmed. */
export function asUnconfirmed(view: View, analysis: Analysis): Shown {
  const entriesOf = (part: Part, { length }: unknown[]): Entry[] =>
    Array.from({ length }, (_, index) => ({ part, index }));
  const run = view.run && {
    ...view.run,
    pending: [...LISTS.flatMap((part) => entriesOf(part, analysis[part])), ...entriesOf('tables', view.run.tables)],
  };
  return { view: { ...view, run }, analysis };
}

/** Entries are known by their names and ids, since others may have come, gone or moved. */
export function withFormerResults({ view, analysis }: Shown, former?: Shown): Shown {
  const { run } = view;
  const earlier = former?.view.run;
  if (!run?.pending.length || !earlier) return { view, analysis };
  const filled = <Result extends object>(part: Part, results: Result[], before: Result[]): Result[] => {
    const keysOf = ({ resolved, results: { models } }: Run): unknown[] =>
      part === 'models' ? models.map(({ name }) => name) : idsOf(resolved[part].length > 0 ? resolved[part] : [{}]);
    const [keys, formerKeys] = [keysOf(run), keysOf(earlier)];
    return results.map((result, index) => (isPending(result) && before[formerKeys.indexOf(keys[index])]) || result);
  };
  const lists = LISTS.map((part) => [part, filled<object>(part, run.results[part], earlier.results[part])]);
  const results = { ...run.results, ...Object.fromEntries(lists) };
  return {
    view: { ...view, run: { ...run, results, tables: filled('tables', run.tables, earlier.tables) } },
    analysis,
  };
}
