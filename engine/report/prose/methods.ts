// The methods of an analysis in words: the models from their statements.
import { shapeInWords } from '../../base/shape-wording.ts';
import { counted, listed } from '../../base/wording.ts';
import type { Statement } from '../../model/statement.ts';
import {
  effectPhrases,
  outcomeTitle,
  instrumentsPhrase,
  weightsPhrase,
  filterPhrase,
  sampleNotes,
  errorsInWords,
} from '../statement-words.ts';
import type { TitleOf } from '../titles.ts';
import { REFERENCES } from './references.ts';

/** Cites works, and remembers them for the list at the end. */
export class Bibliography {
  private readonly cited = new Set<string>();

  /** " (Hausman 1978)", or nothing. */
  cite(works: string[]): string {
    for (const work of works) this.cited.add(work);
    return works.length > 0 ? ` (${works.map((work) => work.replace(/[()]/g, '')).join('; ')})` : '';
  }

  entries(): string[] {
    return [...this.cited].sort().map((work) => `${[work, ...REFERENCES[work]].join('. ')}.`);
  }
}

export function modelParagraph(
  name: string,
  statement: Statement,
  titleOf: TitleOf,
  bibliography: Bibliography,
): string {
  const { method, works, settings, sample, dropped, errors } = statement;
  const effects = effectPhrases(statement, titleOf);
  const outcomes = `the outcome${statement.equations.length > 1 ? 's' : ''} ${outcomeTitle(statement, titleOf)}`;
  const instruments = instrumentsPhrase(statement, titleOf);
  const weights = weightsPhrase(statement, titleOf);
  const filter = filterPhrase(statement, titleOf);
  const sentences = [
    `${name}: ${method}${bibliography.cite(works)}, for ${outcomes}${effects.length > 0 ? `, with ${effects.join(', and ')}` : ''}.`,
    instruments && `It has ${instruments}.`,
    weights && `The rows are ${weights}.`,
    ...settings.map(({ label, value, terms }) => `${label}: ${terms?.map(titleOf).join(', ') ?? value}.`),
    filter && `It uses rows ${filter}.`,
    `The sample has ${counted(sample.observations, 'observation')} (${shapeInWords(sample.shape, sample.unit)}).`,
    ...sampleNotes(statement, titleOf),
    dropped.length > 0 && `Dropped: ${listed(dropped.map(titleOf))}.`,
    errorsInWords(statement, titleOf).description.replace(/\.$/, () => `${bibliography.cite(errors.works)}.`),
  ];
  return sentences.filter(Boolean).join(' ');
}

export function testsParagraph(tests: { label: string; works: string[] }[], bibliography: Bibliography): string[] {
  const names = new Set(tests.map(({ label, works }) => label + bibliography.cite(works)));
  return names.size > 0 ? [`Tests: ${listed([...names], Infinity)}.`] : [];
}
