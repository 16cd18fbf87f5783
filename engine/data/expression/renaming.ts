// New names for the columns in an expression. The window imports this file.
import { unlessRefused } from '../../base/refusal.ts';
import { quoteName, quoteText } from './print.ts';
import { MODEL_SERIES } from './scope.ts';
import { type Token, tokenise } from './tokens.ts';

function tokensOf(source: string): Token[] {
  return unlessRefused(() => tokenise(source)) ?? [];
}

/** Only names change: not functions, quoted text or spacing. */
export function withNames(source: string, rename: (name: string) => string): string {
  const tokens = tokensOf(source);
  return tokens.reduceRight((text, { type, value, start, end }, i) => {
    const isCalled = tokens[i + 1]?.type === 'symbol' && tokens[i + 1].value === '(';
    const name = type === 'name' && !isCalled ? rename(value) : value;
    return name === value ? text : text.slice(0, start) + quoteName(name) + text.slice(end);
  }, source);
}

/** For `fitted("FE")` and its like, once the model has another name. */
export function withModelName(source: string, former: string, name: string): string {
  const tokens = tokensOf(source);
  return tokens.reduceRight((text, { type, value, start, end }, i) => {
    const isModel =
      type === 'text' && value === former && MODEL_SERIES.some((series) => series === tokens[i - 2]?.value);
    return isModel ? text.slice(0, start) + quoteText(name) + text.slice(end) : text;
  }, source);
}
