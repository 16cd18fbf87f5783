// The spellings of a period that have one meaning, whatever else the column holds.
import { dayCount, PERIODS_A_YEAR, weekdayOf, type Period } from './calendar.ts';

/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTH_NAMES = [
  'january januar janner janvier enero gennaio janeiro januari',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));
const ROMAN = ['i', 'ii', 'iii', 'iv'];

export const YEAR = String.raw`((?:1[5-9]|2[01])\d\d)`;
const GAP = String.raw`[-\s/.:_,']{0,3}`;
const ORDINAL = String.raw`(?:st|nd|rd|th|er|e|o)?`;
const QUARTER = '(?:q|qtr|quarter|quartal|t|trim|trimestre|kw?artaal)';
const HALF = '(?:[hs]|hy|hj|half|sem|semester|semestre|halbjahr)';
const MONTH_NAME = '([a-z]{3,10})';
const CLOCK = /[ t:](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(?:z| utc| gmt| ?[+-]\d\d(?::?\d\d)?)?$/;
const FOOTNOTE = /\s*(?:[*†‡#¹²³⁰-⁹]+\)?|\([\p{L}\d.,* ]{1,14}\)|\[[^\]]{1,12}\]|\s[\da-z]\))$/iu;
const PART_IN_PARENTHESES = /\(([qhm]\d\d?|\d[qh])\)$/i;
const LONGEST = 50;

/** From 1; 0 if `name` begins no month's name, or those of two. */
export function monthNumber(name: string): number {
  const months = MONTH_NAMES.flatMap((names, month) =>
    names.some((full) => full.startsWith(name)) ? [month + 1] : [],
  );
  return name.length >= 3 && months.length === 1 ? months[0] : 0;
}

/** In lower case, and without accents, a footnote mark or a time of day. Empty if too long for a period. */
export function folded(text: string): string {
  if (text.length > LONGEST) return '';
  const bare = text.trim().replace(PART_IN_PARENTHESES, '$1').replace(FOOTNOTE, '').toLowerCase();
  const plain = /^[ -~]*$/.test(bare) ? bare : bare.normalize('NFKD').replace(/\p{M}/gu, '').normalize('NFC');
  return plain
    .replace(/[–—]/g, '-')
    .replace(/’/g, "'")
    .replace(/^(.{6,}?)(?=[ t:]\d\d?:\d\d)(.*)$/, withoutClock);
}

function withoutClock(whole: string, day: string, rest: string): string {
  return CLOCK.exec(rest)?.index === 0 ? day : whole;
}

export function hasTimeOfDay(text: string): boolean {
  const [, hour, minute, second = '0', half] = CLOCK.exec(text.toLowerCase()) ?? [];
  if (hour === undefined) return false;
  const hours = half === 'am' ? Number(hour) % 12 : Number(hour);
  return hours + Number(minute) + Number(second) > 0;
}

export function partOfYear(calendar: keyof typeof PERIODS_A_YEAR, year: string, part: number): Period | undefined {
  const perYear = PERIODS_A_YEAR[calendar];
  return part >= 1 && part <= perYear ? { calendar, value: Number(year) * perYear + part - 1 } : undefined;
}

export function date(year: string, month: number, day: string): Period | undefined {
  const value = dayCount(Number(year), month, Number(day));
  return Number.isNaN(value) ? undefined : { calendar: 'day', value };
}

/** A week is dated by its Monday. By ISO 8601, the first is the one with 4 January. */
function isoWeek(year: string, week: number): Period | undefined {
  const firstMonday = (of: number): number => dayCount(of, 1, 4) - weekdayOf(dayCount(of, 1, 4));
  const value = firstMonday(Number(year)) + 7 * (week - 1);
  return week >= 1 && value < firstMonday(Number(year) + 1) ? { calendar: 'day', value } : undefined;
}

type Spelling = [RegExp, (parts: string[]) => Period | undefined];

/** A part of a year that stands before or after it. `part` has one group. */
function besideYear(part: string, read: (year: string, part: string) => Period | undefined): Spelling[] {
  const year = `(?:[fc]y ?)?${YEAR}`;
  return [
    [new RegExp(`^${year}${GAP}${part}$`), ([y, p]) => read(y, p)],
    [new RegExp(`^${part}${GAP}(?:of |de )?${year}$`), ([p, y]) => read(y, p)],
  ];
}

/** A numbered part, as in Q1, 1Q and "1st quarter". */
function numbered(word: string, read: (year: string, part: number) => Period | undefined): Spelling[] {
  const number = String.raw`(\d\d?|i{1,3}|iv)`;
  const inDigits = (year: string, part: string): Period | undefined =>
    read(year, ROMAN.indexOf(part) + 1 || Number(part));
  return [
    ...besideYear(`${word}${GAP}${number}`, inDigits),
    ...besideYear(`${number}${ORDINAL}${GAP}${word}`, inDigits),
  ];
}

const WEEKS = numbered('(?:w|wk|week|kw|cw)', isoWeek);

const SPELLINGS: Spelling[] = [
  [/^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/, ([y, , m, d]) => date(y, Number(m), d)],
  [/^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/, ([d, m, y]) => date(y, Number(m), d)],
  [/^([a-z]{3,10})[-. ]{1,2}(\d\d?)(?:st|nd|rd|th)?[-, ]{1,2}(\d{4})$/, ([m, d, y]) => date(y, monthNumber(m), d)],
  [/^(\d\d?)(?:st|nd|rd|th)?[-./ ]{0,2}([a-z]{3,10})[-.,/ ]{0,2}(\d{4})$/, ([d, m, y]) => date(y, monthNumber(m), d)],
  [/^(\d{4})[-/ ]([a-z]{3,10})[-/ ](\d\d?)$/, ([y, m, d]) => date(y, monthNumber(m), d)],
  [/^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/, ([y, m, d]) => date(y, Number(m), d)],
  [/^(\d{4})[- ]?q(\d)$/, ([y, q]) => partOfYear('quarter', y, Number(q))],
  [/^(\d{4})[- ]?[sh](\d)$/, ([y, h]) => partOfYear('half-year', y, Number(h))],
  [/^(\d{4})(?:[- ]?m|[-/](?=\d\d))(\d\d?)$/, ([y, m]) => partOfYear('month', y, Number(m))],
  [/^(\d\d?)\/(\d{4})$/, ([m, y]) => partOfYear('month', y, Number(m))],
  [/^(\d{4}) ?[年년] ?(\d\d?) ?[月월]份?$/, ([y, m]) => partOfYear('month', y, Number(m))],
  [
    /^(\d{4}) ?[年년] ?第?([1-4一二三四]) ?(?:季度?|四半期|분기)$/,
    ([y, q]) => partOfYear('quarter', y, '一二三四'.indexOf(q) + 1 || Number(q)),
  ],
  ...numbered(QUARTER, (y, q) => partOfYear('quarter', y, q)),
  ...numbered(HALF, (y, h) => partOfYear('half-year', y, h)),
  ...numbered('(?:m|month)', (y, m) => partOfYear('month', y, m)),
  ...WEEKS,
  ...besideYear(MONTH_NAME, (y, m) => partOfYear('month', y, monthNumber(m))),
];

/** `word` is folded. */
export function parseFolded(word: string): Period | undefined {
  if (!/\d{4}/.test(word)) return undefined;
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(word);
    const period = match && read(match.slice(1));
    if (period) return period;
  }
  return undefined;
}

export const isWeek = (text: string): boolean => WEEKS.some(([pattern]) => pattern.test(folded(text)));

/** `3/4/2001` and `2005/06` have two meanings, and need the rest of their column: see period-grammar.ts. */
export const parsePeriod = (text: string): Period | undefined => parseFolded(folded(text));
