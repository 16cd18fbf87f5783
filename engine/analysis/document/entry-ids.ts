// The lasting ids of an analysis's entries, by which results, the report and exported files follow them. The window imports this file.
import type { Analysis } from './schema.ts';

const LISTS = ['models', 'tables', 'summaries', 'tests', 'guides', 'simulations'] as const;
export type IdentifiedList = (typeof LISTS)[number];

/** An entry without an `id` goes by its method, as `scatter` and `scatter-2`, or else by its number. */
export function idsOf(entries: readonly Record<string, unknown>[]): string[] {
  const given = entries.map(({ id }, i) =>
    entries.findIndex((other) => other.id === id) === i ? (id as string | undefined) : undefined,
  );
  const taken = new Set(given);
  return entries.map(({ summary, test }, index) => {
    const method = (summary ?? test) as string | undefined;
    let id = given[index];
    for (let count = 1; id === undefined; count++) {
      const candidate = method === undefined ? String(index + count) : count > 1 ? `${method}-${count}` : method;
      if (!taken.has(candidate)) id = candidate;
    }
    taken.add(id);
    return id;
  });
}

/** An analysis without tables shows one all the same. */
export const idsIn = (analysis: Analysis, list: IdentifiedList): string[] =>
  idsOf(list === 'tables' && analysis.tables.length === 0 ? [{}] : analysis[list]);

/** With every id written out, so that removing an entry does not pass its name to the next. */
export function withIds(analysis: Analysis): Analysis {
  const pinned = LISTS.map((list) => {
    // A test that waits keeps its id for its return.
    const waiting = list === 'tests' ? (analysis.testsSetAside ?? []).map(({ test }) => test) : [];
    const ids = idsOf([...analysis[list], ...waiting]);
    return [list, analysis[list].map((entry, index) => ({ ...entry, id: ids[index] }))];
  });
  return { ...analysis, ...Object.fromEntries(pinned) };
}

export function withoutId<Spec extends { id?: string }>({ id, ...spec }: Spec): Spec {
  return spec as Spec;
}
