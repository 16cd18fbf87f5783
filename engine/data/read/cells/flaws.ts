// Why a column that was read cannot be computed with, and what would mend it.
import type { Remedy } from '../../../base/refusal.ts';
import { counted } from '../../../base/wording.ts';
import { formatPeriod } from '../../calendar.ts';
import { readAllPeriods, type DateOrder } from '../../period-grammar.ts';
import type { Flaw } from '../../table.ts';
import type { Reading } from '../raw.ts';
import { parseNumber } from './numbers.ts';

export interface Strays {
  /** The first odd cell. */
  word: string;
  row: number;
  count: number;
}

const shortened = (word: string): string => (word.length > 40 ? `${word.slice(0, 40)}…` : word);

export function strayText(name: string, kind: 'numbers' | 'dates', strays: Strays, reading: Reading): Flaw {
  const { path, missing = [], decimal } = reading;
  const { word, row, count } = strays;
  const other = decimal === '.' ? ',' : '.';
  const markHint = Number.isNaN(parseNumber(word, other)) ? '' : ` The file's decimal mark is "${decimal}".`;
  const more = count > 1 ? ` (${counted(count, 'cell')} in all)` : '';
  const type = kind === 'numbers' ? 'number' : 'date';
  return {
    code: 'stray-text',
    message: `"${name}" holds ${kind}, but ${reading.placeOf(row)} has "${shortened(word)}"${more}.${markHint} Correct the file, count it as missing ("missing"), or set the column's type ("types") to "${type}" or "text".`,
    remedies: [
      { label: `Count “${shortened(word)}” as missing`, set: { [`${path}.missing`]: [...missing, word] } },
      typeRemedy(`Keep only the ${kind}`, name, type, reading),
      typeRemedy('Read as text', name, 'text', reading),
    ],
  };
}

/** `place` is a column's name in quotes, or "the header". */
export function ambiguousDates(place: string, word: string, { path }: Reading): Flaw {
  return {
    code: 'ambiguous-dates',
    message: `The dates in ${place}, such as ${word}, can be read day first or month first. Choose one ("dateOrder").`,
    remedies: [
      { label: 'Day first', set: { [`${path}.dateOrder`]: 'day-first' } },
      { label: 'Month first', set: { [`${path}.dateOrder`]: 'month-first' } },
    ],
  };
}

function typeRemedy(label: string, name: string, type: string, { path, types }: Reading): Remedy {
  return { label, set: { [`${path}.types`]: { ...types, [name]: type } } };
}

export function impossibleDates(name: string, word: string, reading: Reading): Flaw {
  return {
    code: 'unreadable-dates',
    message: `"${name}" looks like dates, but ${word} is not a day of the calendar. Check the order of day and month ("dateOrder"), or set its type ("types") to "text".`,
    remedies: [typeRemedy('Read as text', name, 'text', reading)],
  };
}

/** The first of these windows for two-digit years that leaves the dates closest together is offered. */
const FIRST_YEARS = [1950, 1940, 1930, 1925];

/** A remedy for each order of day, month and year that makes all `words` dates. */
function centuryRemedies(words: string[], { path, dateOrder: given }: Reading): Remedy[] {
  const orders: DateOrder[] = given ? [given] : ['day-first', 'month-first', 'year-first'];
  const readings = orders.flatMap((dateOrder) => {
    const windows = FIRST_YEARS.flatMap((firstYear) => {
      const periods = readAllPeriods(words, { dateOrder, firstYear })?.periods;
      if (!periods?.[0]?.calendar) return [];
      const values = Float64Array.from(periods, (period) => period?.value ?? NaN).sort();
      const { calendar } = periods[0];
      const [from, to] = [values[0], values[values.length - 1]].map((value) => formatPeriod(value, calendar));
      return [{ dateOrder, firstYear, range: `${from} to ${to}`, span: values[values.length - 1] - values[0] }];
    });
    return windows.sort((a, b) => a.span - b.span).slice(0, 1);
  });
  const distinct = readings.filter(({ range }, i) => readings.findIndex((other) => other.range === range) === i);
  const needsOrder = words.some((word) => /^\d+\D\d+\D\d/.test(word));
  return distinct.map(({ dateOrder, firstYear, range }) => ({
    label: needsOrder ? `${range} (${dateOrder.replace('-', ' ')})` : `Read as ${range}`,
    set: { [`${path}.firstYear`]: firstYear, ...(needsOrder && { [`${path}.dateOrder`]: dateOrder }) },
  }));
}

export function twoDigitYearsInHeader(words: string[], reading: Reading): Flaw {
  return {
    code: 'unreadable-dates',
    message: `The header looks like dates, but ${words[0]} has a two-digit year. Say which years are meant ("firstYear").`,
    remedies: centuryRemedies(words, reading),
  };
}

export function twoDigitYears(name: string, words: string[], reading: Reading): Flaw {
  return {
    code: 'unreadable-dates',
    message: `"${name}" looks like dates, but ${words[0]} has a two-digit year. Say which years are meant ("firstYear"), or set its type ("types") to "text".`,
    remedies: [...centuryRemedies(words, reading), typeRemedy('Read as text', name, 'text', reading)],
  };
}

/** `droppable` is the decoration, if every cell has the same. */
export function decoratedFigures(
  name: string,
  { word, row }: Strays,
  droppable: string | undefined,
  reading: Reading,
): Flaw {
  const other = reading.decimal === '.' ? ',' : '.';
  const hasOtherMark = !Number.isNaN(parseNumber(word, other));
  const advice = hasOtherMark
    ? 'Choose the decimal mark ("decimal")'
    : droppable
      ? `Set its type ("types") to "number" to drop "${droppable}"`
      : 'Leave only the figures in the file';
  return {
    code: 'decorated-figures',
    message: `"${name}" looks like figures, but ${reading.placeOf(row)} has "${shortened(word)}", which is not read as a number. ${advice}, or set its type to "text" if these are categories.`,
    remedies: [
      ...(hasOtherMark
        ? [{ label: `The decimal mark is “${other}”`, set: { [`${reading.path}.decimal`]: other } }]
        : []),
      ...(droppable ? [typeRemedy(`Drop “${droppable}”`, name, 'number', reading)] : []),
      typeRemedy('Read as text', name, 'text', reading),
    ],
  };
}

export function uncomputedFormulas(name: string): Flaw {
  return {
    code: 'uncomputed-formula',
    message: `"${name}" has formulas that were never computed. Open the workbook in a spreadsheet program and save it again.`,
  };
}
