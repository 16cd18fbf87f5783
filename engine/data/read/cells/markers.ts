// Cells that stand for a missing value.
import type { Reading } from '../raw.ts';
import { parseNumber } from './numbers.ts';

const AMONG_NUMBERS =
  /^(|na|n\/a|nan|null|\.{1,3}|…|:|[-‐‑‒–—−]|\.[a-z]|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!|spill!|calc!)|err:\d{3})$/i;
const AMONG_TEXT = new Set(['', 'NA', '#N/A', '.', '..']);

export function isMarker(word: string): boolean {
  return AMONG_NUMBERS.test(word);
}

/** The markers among the `words` of a text column. Among two-letter codes, NA is Namibia. */
export function textMarkers(words: readonly string[]): ReadonlySet<string> {
  const values = words.filter((word) => !AMONG_TEXT.has(word));
  const areCountries = values.length > 0 && values.every((word) => /^[A-Z]{2}$/.test(word));
  return areCountries ? new Set([...AMONG_TEXT].filter((word) => word !== 'NA')) : AMONG_TEXT;
}

export interface DeclaredMarkers {
  values: ReadonlySet<number>;
  has: (word: string) => boolean;
}

/** The user's own markers. One that is a number matches by value. */
export function declaredMarkers({ missing = [], decimal }: Reading): DeclaredMarkers {
  const texts = missing.map((marker) => String(marker).trim().toLowerCase());
  const valueOf = (text: string, index: number): number =>
    typeof missing[index] === 'number' || Number.isNaN(parseNumber(text, decimal))
      ? parseNumber(text, '.')
      : parseNumber(text, decimal);
  const values = new Set(texts.map(valueOf).filter((value) => !Number.isNaN(value)));
  return {
    values,
    has: (word) => texts.includes(word.toLowerCase()) || (values.size > 0 && values.has(parseNumber(word, decimal))),
  };
}
