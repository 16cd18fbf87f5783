// Periods in the names of columns, as wide files have them.
import { parsePeriod, type Calendar } from './calendar.ts';

/** Without a calendar it is a year or a count. */
export interface NamedPeriod {
  calendar?: Calendar;
  value: number;
}

/** Reads `1990`, `7`, `2001-Q1` and the World Bank's `1990 [YR1990]`. */
export function periodOfName(name: string): NamedPeriod | undefined {
  const bare = name.replace(/\s?\[YR[^\]]{4,10}\]$/, '');
  return /^\d{1,8}$/.test(bare) ? { value: Number(bare) } : parsePeriod(bare);
}

/** The period in a name that is `stub`, an optional separator and a period. */
export function periodAfterStub(name: string, stub: string): NamedPeriod | undefined {
  return name.startsWith(stub) ? periodOfName(name.slice(stub.length).replace(/^[_. ]/, '')) : undefined;
}
