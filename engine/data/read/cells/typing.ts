// Gives a column of raw cells one type: numbers, dates or text.
import type { Calendar, Period } from '../../calendar.ts';
import { storedCodes, type Column, type NumberColumn, type TextColumn } from '../../table.ts';
import { countNumbers, rawOf, textAt, UNCOMPUTED, wordCounts, type RawColumn, type Reading } from '../raw.ts';
import { dateDefect, periodOfWholeNumber, readDates } from './dates.ts';
import { ambiguousDates, strayText, uncomputedFormulas, unreadableDates, type Strays } from './flaws.ts';
import { declaredMarkers, isMarker, textMarkers } from './markers.ts';
import { isCode, parseNumber } from './numbers.ts';

export interface CellRules {
  /** Strings of a format that has its own missing values: none is a marker, and a mixed column stays text. */
  literal?: boolean;
}

const isWholeOrEmpty = (value: number): boolean => Number.isNaN(value) || Number.isInteger(value);

function allWords(raw: RawColumn): RawColumn {
  if (countNumbers(raw) === 0) return raw;
  return raw.asWritten && !raw.numbers.every(isWholeOrEmpty)
    ? raw.asWritten()
    : rawOf(raw.numbers.length, (row) => textAt(raw, row));
}

function textColumn(raw: RawColumn, markersAmong: (words: string[]) => (word: string) => boolean): TextColumn {
  const spelled = allWords(raw);
  const counts = wordCounts(spelled);
  const isMissing = markersAmong(spelled.words.filter((_, code) => counts[code] > 0));
  const levels = new Map<string, number>();
  const codeOf = new Int32Array(spelled.words.length + 1).fill(-1);
  spelled.words.forEach((word, code) => {
    if (counts[code] === 0 || word === '' || isMissing(word)) return;
    if (!levels.has(word)) levels.set(word, levels.size);
    codeOf[code + 1] = levels.get(word) ?? -1;
  });
  const codes = storedCodes(raw.numbers.length);
  for (let row = 0; row < codes.length; row++) codes[row] = codeOf[spelled.wordCodes?.[row] ?? 0];
  return { kind: 'text', codes, levels: [...levels.keys()] };
}

/** One raw column, with what each of its words could be. */
class Typing {
  private readonly counts: Int32Array;
  private readonly isBlank: (word: string) => boolean;
  /** The words that occur and are no markers; the others are empty. */
  private readonly words: string[];
  private readonly plain: number;
  private readonly filled: number;

  constructor(
    private readonly name: string,
    private readonly raw: RawColumn,
    private readonly reading: Reading,
    private readonly literal: boolean,
  ) {
    const declared = declaredMarkers(reading);
    this.counts = wordCounts(raw);
    this.isBlank = (word) => (!literal && isMarker(word)) || declared.has(word);
    this.words = raw.words.map((word, code) => (this.counts[code] === 0 || this.isBlank(word) ? '' : word));
    this.plain = countNumbers(raw);
    this.filled = this.plain + this.cellsWhere(() => true);
  }

  inferred(): Column {
    const { name, words, reading, literal, filled } = this;
    if (words.includes(UNCOMPUTED)) return { ...this.numbers(false), flaw: uncomputedFormulas(name) };
    const prevails = (count: number): boolean => (literal ? count === filled && filled > 0 : 2 * count > filled);
    const values = this.wordValues();
    const numeric = this.plain + this.cellsWhere((code) => !Number.isNaN(values[code]));
    if (literal ? prevails(this.cellsWhere((code) => /^\d+$/.test(words[code]))) : filled === 0 || prevails(numeric))
      return this.numbers(true, values);
    const { periods } = readDates(words, reading.dateOrder);
    if (prevails(this.cellsWhere((code) => periods[code] !== undefined))) return this.dates(true);
    const defective = (code: number): boolean => !periods[code] && dateDefect(words[code]) !== undefined;
    if (!prevails(this.cellsWhere((code) => periods[code] !== undefined || defective(code)))) return this.text();
    const word = words.find((_, code) => defective(code)) ?? '';
    const spelling = this.spelling();
    return { ...spelling, spelling, flaw: unreadableDates(name, word, dateDefect(word) ?? '', reading) };
  }

  text(): TextColumn {
    const declared = declaredMarkers(this.reading);
    return textColumn(this.raw, (words) => {
      const markers = this.literal ? new Set() : textMarkers(words.filter((word) => !declared.has(word)));
      return (word) => markers.has(word) || declared.has(word);
    });
  }

  /** Unless `strict`, cells that are no numbers become missing. */
  numbers(strict: boolean, wordValues = this.wordValues()): NumberColumn {
    const { raw, words, reading } = this;
    const strays = this.strays((code) => Number.isNaN(wordValues[code]));
    const flaw = strict && strays ? strayText(this.name, 'numbers', strays, reading) : undefined;
    const areCodes = strict && words.some(isCode) && raw.numbers.every(isWholeOrEmpty);
    const spelling = flaw || areCodes ? this.spelling() : undefined;
    const { numbers: values, wordCodes } = raw;
    const { values: markers } = declaredMarkers(reading);
    if (markers.size > 0) values.forEach((value, row) => markers.has(value) && (values[row] = NaN));
    wordCodes?.forEach((code, row) => code > 0 && (values[row] = wordValues[code - 1]));
    return { kind: 'number', values, ...(spelling && { spelling }), ...(flaw && { flaw }) };
  }

  dates(strict: boolean): Column {
    if (this.plain > 0) return new Typing(this.name, allWords(this.raw), this.reading, this.literal).dates(strict);
    const { name, raw, words, reading } = this;
    const { periods: spelled, order, ambiguous } = readDates(words, reading.dateOrder);
    const ofNumber = (word: string): Period | undefined =>
      strict ? undefined : periodOfWholeNumber(parseNumber(word, reading.decimal));
    const periods = spelled.map((period, code) => period ?? ofNumber(words[code]));
    const cellsOf = (calendar: Calendar): number => this.cellsWhere((code) => periods[code]?.calendar === calendar);
    const [calendar] = (['day', 'month', 'quarter', 'half-year'] as const).toSorted((a, b) => cellsOf(b) - cellsOf(a));
    const counts = periods.map((period) => (period?.calendar === calendar ? period.value : NaN));
    const values = Float64Array.from(raw.numbers, (_, row) => counts[(raw.wordCodes?.[row] ?? 0) - 1] ?? NaN);
    if (order) reading.onDateOrder?.(order);
    const strays = (strict || cellsOf(calendar) === 0) && this.strays((code) => Number.isNaN(counts[code]));
    const flaw = strays
      ? strayText(name, 'dates', strays, reading)
      : ambiguous !== undefined && ambiguousDates(name, ambiguous, reading);
    return { kind: 'time', calendar, values, ...(flaw && { flaw, spelling: this.spelling() }) };
  }

  private spelling(): TextColumn {
    return textColumn(this.raw, () => this.isBlank);
  }

  private wordValues(): number[] {
    return this.words.map((word) => parseNumber(word, this.reading.decimal));
  }

  private cellsWhere(holds: (code: number) => boolean): number {
    return this.words.reduce(
      (total, word, code) => (word !== '' && holds(code) ? total + this.counts[code] : total),
      0,
    );
  }

  private strays(isOdd: (code: number) => boolean): Strays | undefined {
    const { wordCodes } = this.raw;
    const count = this.cellsWhere(isOdd);
    if (count === 0 || !wordCodes) return undefined;
    const row = wordCodes.findIndex((code) => code > 0 && this.words[code - 1] !== '' && isOdd(code - 1));
    return { word: this.words[wordCodes[row] - 1], row, count };
  }
}

/** Takes over the storage of `raw`. */
export function typeColumn(
  name: string,
  raw: RawColumn,
  reading: Reading,
  { literal = false }: CellRules = {},
): Column {
  const type = reading.types && Object.hasOwn(reading.types, name) ? reading.types[name] : undefined;
  if (!type && !raw.wordCodes && !reading.missing && !literal) return { kind: 'number', values: raw.numbers };
  const typing = new Typing(name, raw, reading, literal);
  if (type === undefined || raw.words.includes(UNCOMPUTED)) return typing.inferred();
  return type === 'text' ? typing.text() : type === 'number' ? typing.numbers(false) : typing.dates(false);
}
