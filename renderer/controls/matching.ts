interface Searchable {
  label: string;
  group?: string;
  /** Further words that find it, such as its names in other programs. */
  keywords?: string;
}

/** Short words are abbreviations, so they must start a word: "IV" is not in "negative". */
function has(text: string, word: string): boolean {
  const lower = text.toLowerCase();
  return word.length > 3 || /\W/.test(word)
    ? lower.includes(word)
    : lower.split(/[^\p{L}\d]+/u).some((own) => own.startsWith(word));
}

/** Those that have every word of the query; first those that have them all in their label. */
export function matching<Item extends Searchable>(items: Item[], query: string): Item[] {
  const words = query
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const found = items.filter(({ label, group = '', keywords = '' }) =>
    words.every((word) => has(`${label} ${group} ${keywords}`, word)),
  );
  const isInLabel = ({ label }: Item): number => Number(words.every((word) => has(label, word)));
  return found.sort((a, b) => isInLabel(b) - isInLabel(a));
}
