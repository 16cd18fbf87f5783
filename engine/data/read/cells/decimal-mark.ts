// The decimal mark is chosen once a file, by the cells that are numbers under only one mark.
import { Refusal } from '../../../base/refusal.ts';
import { countNumbers, wordCounts, type DecimalMark, type FileRequest, type RawColumn } from '../raw.ts';
import { parseNumber } from './numbers.ts';

export class MarkVotes {
  private readonly decisive = { '.': 0, ',': 0 };
  /** A whole column of decimal commas outweighs points, which codes and dates have too. */
  private hasCommaColumn = false;
  /** A cell with that mark that is a number either way, such as 1.234. */
  private readonly ambiguous: Partial<Record<DecimalMark, string>> = {};

  addWord(word: string, count = 1): void {
    if (count === 0 || !/\d/.test(word) || !/[.,]/.test(word)) return;
    const [withPoint, withComma] = [parseNumber(word, '.'), parseNumber(word, ',')].map((x) => !Number.isNaN(x));
    if (withPoint && withComma) this.ambiguous[word.includes('.') ? '.' : ','] ??= word;
    else if (withPoint || withComma) this.decisive[withPoint ? '.' : ','] += count;
  }

  /** `scanned` is the mark with which the column's plain numbers were read. */
  addWords(column: RawColumn, scanned: DecimalMark = '.'): void {
    const before = { ...this.decisive };
    const counts = wordCounts(column);
    counts.forEach((count, code) => this.addWord(column.words[code], count));
    const [points, commas] = (['.', ','] as const).map((mark) => this.decisive[mark] - before[mark]);
    if (this.hasCommaColumn || points > 0 || (commas === 0 && scanned === '.')) return;
    const hasFractions = column.numbers.some((value) => Math.abs(value % 1) > 0);
    const filled = countNumbers(column) + counts.reduce((a, b) => a + b, 0);
    this.hasCommaColumn =
      scanned === ',' ? hasFractions && this.decisive[','] > 0 : !hasFractions && 4 * commas > filled;
  }

  /** Whether any cell can only have a decimal comma. */
  get hasCommas(): boolean {
    return this.decisive[','] > 0;
  }

  addDecisive(mark: DecimalMark, count: number): void {
    this.decisive[mark] += count;
  }

  get leader(): DecimalMark {
    return this.decisive[','] > this.decisive['.'] ? ',' : '.';
  }

  /** `delimiter` is absent for a workbook. */
  decide(request: FileRequest, delimiter?: string): DecimalMark {
    if (this.hasCommaColumn && delimiter !== ',') return ',';
    if (this.decisive['.'] + this.decisive[','] > 0) return this.leader;
    const doubtful = (delimiter === ';' && this.ambiguous['.']) || (delimiter !== ',' && this.ambiguous[',']);
    if (!doubtful) return '.';
    throw ambiguousMark(doubtful, request);
  }
}

export function ambiguousMark(doubtful: string, { name, path }: FileRequest): Refusal {
  const reading = (mark: DecimalMark): number => parseNumber(doubtful, mark);
  const message = `In "${name}", "${doubtful}" could be ${reading('.')} or ${reading(',')}, and its column does not tell. Choose the decimal mark ("decimal").`;
  const remedies = (['.', ','] as const).map((mark) => ({
    label: `It is ${reading(mark)}`,
    set: { [`${path}.decimal`]: mark },
  }));
  return new Refusal('ambiguous-decimal', message, { field: `${path}.decimal`, remedies });
}

/** Whether a cell would be a whole number if points parted thousands. */
export const fitsThousands = (cell: string): boolean =>
  !/\d/.test(cell) || /^-?(\d{1,3}|[1-9]\d{0,2}\.\d{3})$/.test(cell);

/** A cell such as 1.234, if the column has only those and others such as 987. */
export function doubtfulThousands(cells: string[]): string | undefined {
  const hasBare = cells.some((cell) => /^-?[1-9]\d*$/.test(cell));
  return hasBare && cells.every(fitsThousands) ? cells.find((cell) => /\d\.\d/.test(cell)) : undefined;
}
