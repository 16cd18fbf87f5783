// Figures that a column of text may hide. As text, each would become an indicator.
import type { DecimalMark } from '../raw.ts';
import { parseNumber } from './numbers.ts';

const DECORATED = /^([^\d]{0,8}?)\s*([+−-]?\d(?:[\d.,'’\s]{0,30}\d)?)\s*(\D{0,20})$/;
const BEFORE_A_FIGURE =
  /^([<>≤≥~≈±=']{1,2}|[a-z]{0,3}\p{Sc}|(usd|eur|gbp|jpy|cny|rmb|chf|inr|cad|aud|brl|sek|nok|dkk|zar|rs|rp|kr|ca|approx)\.?)$/iu;
const ORDINAL = /^(st|nd|rd|th|er?|º|°)\b/i;
/** More levels than a factor written in figures is likely to have. */
export const MANY_FIGURES = 10;

export interface Decorated {
  figure: string;
  /** What stands before and after it, such as "mn". Empty for a figure with the other decimal mark. */
  decoration: string;
  hasFraction: boolean;
}

/** `812.5 mn`, `USD 40` or `~3`, but not labels such as `wave 2`, `A01.1` or `3rd`. */
export function decorated(word: string): Decorated | undefined {
  const [, before, figure, after] = DECORATED.exec(word) ?? [];
  if (figure === undefined || ORDINAL.test(after)) return undefined;
  const hasFraction = /[.,]/.test(figure);
  const isSetOff = hasFraction && /^\D+\s/.test(word);
  if (before !== '' && !BEFORE_A_FIGURE.test(before) && !isSetOff) return undefined;
  return { figure, decoration: `${before} ${after}`.trim(), hasFraction };
}

/** The values of words that all have one decoration, or nothing. An empty word is NaN. */
export function undecorated(words: string[], mark: DecimalMark): number[] | undefined {
  const parts = words.map(decorated);
  const decorations = new Set(parts.flatMap((part, code) => (words[code] === '' ? [] : [part?.decoration])));
  if (decorations.size !== 1 || ![...decorations][0]) return undefined;
  const values = parts.map((part) => (part ? parseNumber(part.figure, mark) : NaN));
  return values.some((value, code) => Number.isNaN(value) && words[code] !== '') ? undefined : values;
}

/** How many different numbers there are, counted up to `most`. */
export function distinctNumbers(lists: ArrayLike<number>[], most: number): number {
  const seen = new Set<number>();
  for (const list of lists) {
    for (let i = 0; i < list.length && seen.size < most; i++) if (!Number.isNaN(list[i])) seen.add(list[i]);
  }
  return seen.size;
}

/** Whether two words differ only by a last zero, as the codes 1.1 and 1.10 do. */
export function differByLastZero(words: readonly string[]): boolean {
  const padded = words.filter((word) => /^\d+[.,]\d*[1-9]0+$/.test(word));
  const all = new Set(padded.length > 0 ? words : []);
  return padded.some((word) => all.has(word.slice(0, -1)) || all.has(word.replace(/0+$/, '')));
}
