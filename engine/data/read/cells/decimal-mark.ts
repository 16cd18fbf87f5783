// The decimal mark is chosen once a file, by the cells that are numbers under only one mark.
import { Refusal } from '../../../base/refusal.ts';
import { wordCounts, type DecimalMark, type FileRequest, type RawColumn } from '../raw.ts';
import { parseNumber } from './numbers.ts';

export class MarkVotes {
  private readonly decisive = { '.': 0, ',': 0 };
  /** A cell with that mark that is a number either way, such as 1.234. */
  private readonly ambiguous: Partial<Record<DecimalMark, string>> = {};

  addWord(word: string, count = 1): void {
    if (count === 0 || !/\d/.test(word) || !/[.,]/.test(word)) return;
    const [withPoint, withComma] = [parseNumber(word, '.'), parseNumber(word, ',')].map((x) => !Number.isNaN(x));
    if (withPoint && withComma) this.ambiguous[word.includes('.') ? '.' : ','] ??= word;
    else if (withPoint || withComma) this.decisive[withPoint ? '.' : ','] += count;
  }

  addWords(column: RawColumn): void {
    wordCounts(column).forEach((count, code) => this.addWord(column.words[code], count));
  }

  addDecisive(mark: DecimalMark, count: number): void {
    this.decisive[mark] += count;
  }

  get leader(): DecimalMark {
    return this.decisive[','] > this.decisive['.'] ? ',' : '.';
  }

  /** `delimiter` is absent for a workbook. */
  decide({ name, path }: FileRequest, delimiter?: string): DecimalMark {
    if (this.decisive['.'] + this.decisive[','] > 0) return this.leader;
    const doubtful = (delimiter === ';' && this.ambiguous['.']) || (delimiter !== ',' && this.ambiguous[',']);
    if (!doubtful) return '.';
    const reading = (mark: DecimalMark): number => parseNumber(doubtful, mark);
    const message = `In "${name}", "${doubtful}" could be ${reading('.')} or ${reading(',')}, and no other cell tells. Choose the decimal mark ("decimal").`;
    const remedies = (['.', ','] as const).map((mark) => ({
      label: `It is ${reading(mark)}`,
      set: { [`${path}.decimal`]: mark },
    }));
    throw new Refusal('ambiguous-decimal', message, { field: `${path}.decimal`, remedies });
  }
}
