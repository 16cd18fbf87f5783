interface Searchable {
  label: string;
  group?: string;
  /** Further words that find it, such as its names in other programs. */
  keywords?: string;
}

/** Those that have every word of the query. */
export function matching<Item extends Searchable>(items: Item[], query: string): Item[] {
  const words = query.toLowerCase().split(/[\s,]+/);
  return items.filter(({ label, group = '', keywords = '' }) =>
    words.every((word) => `${label} ${group} ${keywords}`.toLowerCase().includes(word)),
  );
}
