/** Days count from 1970-01-01; the others count from the start of year 0. */
export type Calendar = 'day' | 'month' | 'quarter' | 'half-year';

export interface Period {
  calendar: Calendar;
  value: number;
}

export const PERIODS_A_YEAR = { month: 12, quarter: 4, 'half-year': 2 } as const;

const DAY_MS = 86_400_000;
const MONTH_NAMES = 'january february march april may june july august september october november december'.split(' ');

/** The count of a date, or NaN if there is no such day. Months run from 1. */
export function dayCount(year: number, month: number, day: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / DAY_MS : NaN;
}

export function monthOfDay(days: number): number {
  const date = new Date(days * DAY_MS);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

/** The count of the day on which a period starts. */
export function firstDay({ calendar, value }: Period): number {
  if (calendar === 'day') return value;
  const month = (value * 12) / PERIODS_A_YEAR[calendar];
  return dayCount(Math.floor(month / 12), (month % 12) + 1, 1);
}

export function formatPeriod(value: number, calendar: Calendar): string {
  if (calendar === 'day') return new Date(value * DAY_MS).toISOString().slice(0, 10);
  const year = Math.floor(value / PERIODS_A_YEAR[calendar]);
  const part = value - year * PERIODS_A_YEAR[calendar] + 1;
  if (calendar === 'month') return `${year}-${String(part).padStart(2, '0')}`;
  return `${year}${calendar === 'quarter' ? 'Q' : 'H'}${part}`;
}

function monthNumber(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.startsWith(name)) + 1;
}

function partOfYear(calendar: keyof typeof PERIODS_A_YEAR, year: string, part: number): Period | undefined {
  const perYear = PERIODS_A_YEAR[calendar];
  return part >= 1 && part <= perYear ? { calendar, value: Number(year) * perYear + part - 1 } : undefined;
}

function date(year: string, month: number, day: string): Period | undefined {
  const value = dayCount(Number(year), month, Number(day));
  return Number.isNaN(value) ? undefined : { calendar: 'day', value };
}

const SPELLINGS: [RegExp, (parts: string[]) => Period | undefined][] = [
  [
    /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ t]0?0:00(?::00(?:\.0+)?)?(?:z| utc|[+-]\d\d:?\d\d)?)?$/,
    ([y, m, d]) => date(y, Number(m), d),
  ],
  [/^([a-z]{3,9})\.? (\d\d?),? (\d{4})$/, ([m, d, y]) => date(y, monthNumber(m), d)],
  [/^(\d\d?)\.(\d\d?)\.(\d{4})(?: 00:00(?::00)?)?$/, ([d, m, y]) => date(y, Number(m), d)],
  [/^(\d\d?)[- ]?([a-z]{3,9})[- ]?(\d{4})$/, ([d, m, y]) => date(y, monthNumber(m), d)],
  [/^(\d{4})[- ]?q(\d)$/, ([y, q]) => partOfYear('quarter', y, Number(q))],
  [/^q(\d)[- ](\d{4})$/, ([q, y]) => partOfYear('quarter', y, Number(q))],
  [/^(\d{4})[- ]?[sh](\d)$/, ([y, h]) => partOfYear('half-year', y, Number(h))],
  [/^(\d{4})(?:[- ]?m|[-/](?=\d\d))(\d\d?)$/, ([y, m]) => partOfYear('month', y, Number(m))],
  [/^(\d\d?)\/(\d{4})$/, ([m, y]) => partOfYear('month', y, Number(m))],
  [/^([a-z]{3,9})[- ](\d{4})$/, ([m, y]) => partOfYear('month', y, monthNumber(m))],
];

/** Reads the spellings that have one meaning. `3/4/2001` has two, and needs the rest of its column. */
export function parsePeriod(text: string): Period | undefined {
  const folded = text.trim().toLowerCase();
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(folded);
    if (match) return read(match.slice(1));
  }
  return undefined;
}
