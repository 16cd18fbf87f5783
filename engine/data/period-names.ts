// Periods in the names of columns, as wide files have them.
import { readPeriods, type NamedPeriod, type PeriodOptions, type PeriodReading } from './period-grammar.ts';
import { folded } from './period-spellings.ts';

/** Before a year, these make a period. Any other word makes a stub, as in gdp1990. */
const YEAR_PREFIX = /^(\d|(fy|cy|yr|year)[-_ ]?\d)/;

/** Reads `7`, the World Bank's `1990 [YR1990]` and all that a column of periods may hold. */
export function readPeriodNames(names: readonly string[], options?: PeriodOptions): PeriodReading {
  const words = names.map(folded);
  const isStubbed = (word: string): boolean => {
    const [alone] = readPeriods([word]).periods;
    return alone !== undefined && !alone.calendar && /\d/.test(word) && !YEAR_PREFIX.test(word);
  };
  const reading = readPeriods(
    words.map((word) => (isStubbed(word) ? '' : word)),
    options,
  );
  const periods = words.map((word, j) => (/^\d{1,8}$/.test(word) ? { value: Number(word) } : reading.periods[j]));
  return { ...reading, periods };
}

/** For telling periods from other names. Which period it is, only `readPeriodNames` can say. */
export function periodOfName(name: string): NamedPeriod | undefined {
  return /\d/.test(name) ? readPeriodNames([name]).periods[0] : undefined;
}

/** What follows `stub` and an optional separator; empty if the name begins otherwise. */
export function afterStub(name: string, stub: string): string {
  return name.startsWith(stub) ? name.slice(stub.length).replace(/^[_. ]/, '') : '';
}
