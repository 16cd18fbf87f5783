import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';

export interface Token {
  type: 'number' | 'text' | 'name' | 'symbol' | 'end';
  value: string;
  start: number;
  end: number;
}

export const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_.]*$/u;

const PATTERNS: [Token['type'], RegExp][] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{N}_.]*|`(?:[^`]|``)*`/uy],
  ['text', /"(?:[^"]|"")*"|'(?:[^']|'')*'/y],
  ['symbol', /<=|>=|==|!=|&&|\|\||[-+*/^<>=&|!(),:~]/y],
];

export function syntaxRefusal(source: string, position: number, complaint: string): Refusal {
  const shown = source.length > 80 ? `…${source.slice(Math.max(0, position - 30), position + 30)}…` : source;
  return new Refusal('syntax', `Cannot read "${shown}" at character ${position + 1}: ${complaint}.`);
}

/** A quote mark inside quotes of its own kind is doubled. */
function unquoted(text: string): string {
  return /^["'`]/.test(text) ? text.slice(1, -1).replaceAll(text[0] + text[0], text[0]) : text;
}

function tokenAt(source: string, start: number): Token {
  for (const [type, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (match) return { type, value: unquoted(match[0]), start, end: pattern.lastIndex };
  }
  const complaint = /["'`]/.test(source[start])
    ? `the quote ${source[start]} is never closed`
    : `"${source[start]}" has no meaning here. Put backticks around an unusual column name`;
  throw syntaxRefusal(source, start, complaint);
}

export function tokenise(source: string): Token[] {
  enforceLimit('expressionLength', source.length, 'The text', 'Split it into several variables.');
  const tokens: Token[] = [];
  for (let position = 0; position < source.length;) {
    if (/\s/.test(source[position])) position++;
    else position = tokens[tokens.push(tokenAt(source, position)) - 1].end;
  }
  return [...tokens, { type: 'end', value: '', start: source.length, end: source.length }];
}
