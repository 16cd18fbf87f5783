// Why a column that was read cannot be computed with, and what would mend it.
import { counted } from '../../../base/wording.ts';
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
  const { path, missing = [], types, decimal } = reading;
  const { word, row, count } = strays;
  const other = decimal === '.' ? ',' : '.';
  const markHint = Number.isNaN(parseNumber(word, other)) ? '' : ` The file's decimal mark is "${decimal}".`;
  const more = count > 1 ? ` (${counted(count, 'cell')} in all)` : '';
  const type = kind === 'numbers' ? 'number' : 'date';
  const typed = (chosen: string): Record<string, unknown> => ({ [`${path}.types`]: { ...types, [name]: chosen } });
  return {
    code: 'stray-text',
    message: `"${name}" holds ${kind}, but ${reading.placeOf(row)} has "${shortened(word)}"${more}.${markHint} Correct the file, count it as missing ("missing"), or set the column's type ("types") to "${type}" or "text".`,
    remedies: [
      { label: `Count “${shortened(word)}” as missing`, set: { [`${path}.missing`]: [...missing, word] } },
      { label: `Keep only the ${kind}`, set: typed(type) },
      { label: 'Read as text', set: typed('text') },
    ],
  };
}

export function ambiguousDates(name: string, word: string, { path }: Reading): Flaw {
  return {
    code: 'ambiguous-dates',
    message: `The dates in "${name}", such as ${word}, can be read day first or month first. Choose one ("dateOrder").`,
    remedies: [
      { label: 'Day first', set: { [`${path}.dateOrder`]: 'day-first' } },
      { label: 'Month first', set: { [`${path}.dateOrder`]: 'month-first' } },
    ],
  };
}

export function unreadableDates(name: string, word: string, defect: string, { path, types }: Reading): Flaw {
  return {
    code: 'unreadable-dates',
    message: `"${name}" looks like dates, but ${word} ${defect}, or set its type ("types") to "text".`,
    remedies: [{ label: 'Read as text', set: { [`${path}.types`]: { ...types, [name]: 'text' } } }],
  };
}

export function uncomputedFormulas(name: string): Flaw {
  return {
    code: 'uncomputed-formula',
    message: `"${name}" has formulas that were never computed. Open the workbook in a spreadsheet program and save it again.`,
  };
}
