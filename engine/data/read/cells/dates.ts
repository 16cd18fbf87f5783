// The words of a column as periods. The order of day and month is settled for the column as a whole.
import { dayCount, firstDay, monthOfDay, parsePeriod, type Period } from '../../calendar.ts';
import type { DateOrder } from '../raw.ts';

const EITHER_ORDER = /^(\d\d?)([/-])(\d\d?)\2(\d{4})(?: (?:0?0:00(?::00)?|12:00(?::00)? ?am))?$/i;
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
const TWO_DIGIT_YEAR = new RegExp(
  String.raw`^(\d\d?([./-])\d\d?\2\d\d|(\d\d?[- ]?)?${MONTH}[- ]?\d\d|q[1-4][- ]\d\d)$`,
  'i',
);
const TIME_OF_DAY = /^(\d\d?[./-]\d\d?[./-]\d{2,4}|\d{4}-\d\d-\d\d)[ t]\d\d?:\d\d/i;
const IMPOSSIBLE = /^(\d\d?[./-]\d\d?[./-]\d{4}|\d{4}[/-]\d\d?[/-]\d\d?)$/;
const SPREADSHEET_EPOCH = dayCount(1899, 12, 30);

function inOrder(word: string, order: DateOrder): Period | undefined {
  const match = EITHER_ORDER.exec(word);
  if (!match) return parsePeriod(word);
  const [day, month] = order === 'day-first' ? [match[1], match[3]] : [match[3], match[1]];
  const value = dayCount(Number(match[4]), Number(month), Number(day));
  return Number.isNaN(value) ? undefined : { calendar: 'day', value };
}

export interface DateReading {
  periods: (Period | undefined)[];
  /** Present if some word depends on it. */
  order?: DateOrder;
  /** A word that the two orders read differently, if nothing decides between them. */
  ambiguous?: string;
}

export function readDates(words: readonly string[], given?: DateOrder): DateReading {
  if (!words.some((word) => EITHER_ORDER.test(word))) return { periods: words.map(parsePeriod) };
  const read = (order: DateOrder): DateReading => ({ periods: words.map((word) => inOrder(word, order)), order });
  if (given) return read(given);
  const [dayFirst, monthFirst] = [read('day-first'), read('month-first')];
  const valid = ({ periods }: DateReading): number => periods.filter(Boolean).length;
  if (valid(dayFirst) !== valid(monthFirst)) return valid(dayFirst) > valid(monthFirst) ? dayFirst : monthFirst;
  const ambiguous = words.find((_, i) => dayFirst.periods[i]?.value !== monthFirst.periods[i]?.value);
  const startsMonth = (period?: Period): boolean =>
    !period || period.value === firstDay({ calendar: 'month', value: monthOfDay(period.value) });
  const onFirsts = [dayFirst, monthFirst].find(({ periods }) => periods.every(startsMonth));
  return onFirsts ?? (ambiguous === undefined ? dayFirst : { periods: dayFirst.periods, ambiguous });
}

/** Why a word that looks like a date is not read as one. As text, such dates would sort wrongly or hide gaps. */
export function dateDefect(word: string): string | undefined {
  if (TWO_DIGIT_YEAR.test(word)) return 'has a two-digit year. Save the file with four-digit years';
  if (TIME_OF_DAY.test(word)) return 'has a time of day. Use a column of dates, or one that counts periods';
  return IMPOSSIBLE.test(word)
    ? 'is not a day of the calendar. Check the order of day and month ("dateOrder")'
    : undefined;
}

/** yyyymm, yyyymmdd, or with fewer digits a spreadsheet's count of days. */
export function periodOfWholeNumber(value: number): Period | undefined {
  if (!Number.isInteger(value) || value < 0) return undefined;
  const digits = String(value);
  if (digits.length < 6) return { calendar: 'day', value: value + SPREADSHEET_EPOCH };
  return parsePeriod(digits.replace(/^(\d{4})(\d\d)$/, '$1-$2').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3'));
}

/** A count of days since 1970 as ISO text, with the time unless it is midnight. Empty if no calendar has it. */
export function isoOfDays(days: number): string {
  const date = new Date(Math.round(days * 86_400) * 1000);
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999 ? date.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ') : '';
}

export function isoOfSerial(serial: number, from1904: boolean): string {
  return isoOfDays(serial + (from1904 ? dayCount(1904, 1, 1) : SPREADSHEET_EPOCH));
}
