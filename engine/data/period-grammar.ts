// Reads words as periods, be they the cells of a column or the names of columns. What one word leaves open, all settle.
import { firstDay, monthOfDay, PERIODS_A_YEAR, type Calendar, type Period } from './calendar.ts';
import { date, folded, monthNumber, parseFolded, partOfYear, YEAR } from './period-spellings.ts';

export type DateOrder = 'day-first' | 'month-first' | 'year-first';

/** Without a calendar it is a year or a count. */
export interface NamedPeriod {
  calendar?: Calendar;
  value: number;
}

export interface PeriodOptions {
  dateOrder?: DateOrder;
  /** Two-digit years fall in the hundred years from this one. Without it they are not read. */
  firstYear?: number;
}

export interface PeriodReading {
  periods: (NamedPeriod | undefined)[];
  /** Present if some word depends on it. */
  order?: DateOrder;
  /** A word that the two orders read differently, if nothing decides between them. */
  ambiguous?: string;
  /** What was assumed where the spelling does not tell, as the end of a sentence: "quarters". */
  guess?: string;
}

const EITHER_ORDER = /^(\d\d?)([/-])(\d\d?)\2(\d{4})$/;
const SHORT_DATE = /^(\d\d?)([./-])(\d\d?)\2(\d\d)$/;
const SHORT_YEAR_LAST =
  /^((?:\d\d?[-/ ]?)?[a-z]{3,10}[-./ ]?'?|[a-z]{3,10} \d\d?, |[qh][1-4][-/ ]?'?|[1-4][qh][-/ ]?'?|fy ?'?)(\d\d)$/;
const SHORT_YEAR_FIRST = /^(\d\d)([-/ :]?(?:[qh][1-4]|m\d\d?)|-[a-z]{3})$/;
const LABELLED_YEAR = new RegExp(
  String.raw`^(?:\p{L}[\p{L} .]{0,14}[-_ ]?)?${YEAR}(?: ?(?:年度?|년|г\.?|fy)|[aefpr])?$`,
  'u',
);
const YEAR_SPAN = new RegExp(String.raw`^(?:\p{L}{1,6} ?)?${YEAR} ?[-/_] ?(\d\d|\d{4})$`, 'u');
const YEAR_AND_PART = new RegExp(String.raw`^${YEAR}[-/.:_ ]{1,3}(\d\d?|i{1,3}|iv)$`);
const PART_AND_YEAR = new RegExp(String.raw`^(\d\d?|i{1,3}|iv)[-/.:_ ]{1,3}${YEAR}$`);

function withCentury(word: string, firstYear: number, order?: DateOrder): string {
  const full = (year: string): number => firstYear + ((Number(year) - (firstYear % 100) + 100) % 100);
  if (SHORT_DATE.test(word)) {
    return word.replace(SHORT_DATE, (_, a: string, mark: string, b: string, c: string) =>
      order === 'year-first' ? `${full(a)}-${b}-${c}` : [a, b, full(c)].join(mark),
    );
  }
  return word
    .replace(SHORT_YEAR_LAST, (_, part: string, year: string) => part.replace("'", '') + full(year))
    .replace(SHORT_YEAR_FIRST, (_, year: string, part: string) => full(year) + part);
}

/** Whether a word would be a period if its year had four digits. */
export function hasTwoDigitYear(text: string): boolean {
  const word = folded(text);
  return SHORT_DATE.test(word) || (!/\d{4}/.test(word) && parseFolded(withCentury(word, 2000)) !== undefined);
}

/** `2005/06` is a fiscal year if every such word spans one year, and `1990-94` five years if none could be a month. */
function yearSpans(words: string[]): PeriodReading | undefined {
  const matches = words.map((word) => YEAR_SPAN.exec(word));
  const found = matches.filter((match) => match !== null);
  const lengths = new Set(found.map(([, from, to]) => (((Number(to) - Number(from)) % 100) + 100) % 100));
  if (lengths.size !== 1) return undefined;
  const couldBeMonths = found.every(([word]) => parseFolded(word));
  if (couldBeMonths && (!lengths.has(1) || new Set(found.map(([word]) => word)).size < 2)) return undefined;
  const periods = matches.map((match) => (match ? { value: Number(match[1]) } : undefined));
  return { periods, guess: 'years, each counted by the year in which it begins' };
}

/** `2018:1` and `01-2018`: the largest part, or a part with two digits, tells how many a year has. */
function numberedParts(words: string[]): PeriodReading | undefined {
  const pairs = words.map((word) => YEAR_AND_PART.exec(word)?.slice(1) ?? PART_AND_YEAR.exec(word)?.slice(1).reverse());
  const parts = [...new Set(pairs.flatMap((pair) => (pair ? [pair[1]] : [])))];
  if (parts.length === 0) return undefined;
  const numberOf = (part: string): number => ['i', 'ii', 'iii', 'iv'].indexOf(part) + 1 || Number(part);
  const largest = Math.max(...parts.map(numberOf));
  if (largest > PERIODS_A_YEAR.month) return undefined;
  const isOneYear = new Set(pairs.flatMap((pair) => pair?.[0] ?? [])).size === 1;
  const areMonths =
    largest > 4 ||
    (isOneYear && words.some((word) => /^\d\/\d{4}$/.test(word))) ||
    parts.some((part) => part.startsWith('0'));
  const calendar = areMonths ? 'month' : largest > 2 ? 'quarter' : 'half-year';
  const periods = pairs.map((pair) => pair && partOfYear(calendar, pair[0], numberOf(pair[1])));
  return { periods, guess: areMonths ? undefined : `${calendar}s` };
}

function dates(words: string[], given?: DateOrder): PeriodReading {
  if (!words.some((word) => EITHER_ORDER.test(word))) return { periods: words.map(parseFolded) };
  const read = (order: DateOrder): { periods: (Period | undefined)[]; order: DateOrder } => ({
    order,
    periods: words.map((word) => {
      const [, first, , second, year] = EITHER_ORDER.exec(word) ?? [];
      if (year === undefined) return parseFolded(word);
      return order === 'month-first' ? date(year, Number(first), second) : date(year, Number(second), first);
    }),
  });
  if (given && given !== 'year-first') return read(given);
  const [dayFirst, monthFirst] = [read('day-first'), read('month-first')];
  const valid = ({ periods }: PeriodReading): number => periods.filter(Boolean).length;
  if (valid(dayFirst) !== valid(monthFirst)) return valid(dayFirst) > valid(monthFirst) ? dayFirst : monthFirst;
  const ambiguous = words.find((_, i) => dayFirst.periods[i]?.value !== monthFirst.periods[i]?.value);
  const startsMonth = (period?: Period): boolean =>
    !period || period.value === firstDay({ calendar: 'month', value: monthOfDay(period.value) });
  const onFirsts = [dayFirst, monthFirst].find(({ periods }) => periods.every(startsMonth));
  return onFirsts ?? (ambiguous === undefined ? dayFirst : { periods: dayFirst.periods, ambiguous });
}

/** `FY2005` and `2017*`. Words with different labels, such as "Spring 2012" and "Autumn 2012", are no years. */
function years(words: string[]): (NamedPeriod | undefined)[] {
  const matches = words.map((word) => LABELLED_YEAR.exec(word));
  const prefixes = new Set(matches.flatMap((match) => (match ? [match[0].split(match[1])[0].trim()] : [])));
  return matches.map((match) =>
    match && (prefixes.size === 1 || match[0].startsWith(match[1])) ? { value: Number(match[1]) } : undefined,
  );
}

function monthsAlone(words: string[]): PeriodReading | undefined {
  const months = words.map((word) => (/^[a-z]{3,10}\.?$/.test(word) ? monthNumber(word.replace('.', '')) : 0));
  if (new Set(months.filter(Boolean)).size < Math.min(3, words.length)) return undefined;
  const periods = months.map((value) => (value > 0 ? { value } : undefined));
  return { periods, guess: 'the months of one year, January first' };
}

export function readPeriods(texts: readonly string[], { dateOrder, firstYear }: PeriodOptions = {}): PeriodReading {
  const words = texts.map((text) => (firstYear ? withCentury(folded(text), firstYear, dateOrder) : folded(text)));
  const spelled = dates(words, dateOrder);
  const settled = yearSpans(words) ?? numberedParts(words);
  const named = years(words.map((word, i) => (spelled.periods[i] ? '' : word)));
  const periods = words.map((_, i) => settled?.periods[i] ?? spelled.periods[i] ?? named[i]);
  if (!periods.some(Boolean)) return monthsAlone(words) ?? { periods };
  return { ...spelled, periods, guess: settled?.guess };
}

/** The reading, if every word is a period and all are of one length. */
export function readAllPeriods(texts: readonly string[], options?: PeriodOptions): PeriodReading | undefined {
  const reading = readPeriods(texts, options);
  const [first] = reading.periods;
  const isWhole = reading.periods.every((period) => period && period.calendar === first?.calendar);
  return first && isWhole && reading.ambiguous === undefined ? reading : undefined;
}

/** Whole numbers that are all a quarter or month and then a year, as 12018 is, and not all the other way round. */
export function readPartsFirst(values: number[]): PeriodReading | undefined {
  const all = (pattern: RegExp): boolean => values.every((value) => pattern.test(String(value)));
  if (!all(/^([1-9]|1[0-2])(19|20)\d\d$/) || all(/^(19|20)\d\d/)) return undefined;
  return readAllPeriods(values.map((value) => String(value).replace(/\d{4}$/, '-$&')));
}
