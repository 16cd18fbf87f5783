/** Days count from 1970-01-01; the others count from the start of year 0. */
export type Calendar = 'day' | 'month' | 'quarter' | 'half-year';

export interface Period {
  calendar: Calendar;
  value: number;
}

export const PERIODS_A_YEAR = { month: 12, quarter: 4, 'half-year': 2 } as const;

const DAY_MS = 86_400_000;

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

/** 0 for Monday, 6 for Sunday. */
export function weekdayOf(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}
