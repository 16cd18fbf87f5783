import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { literalNumber, parseExpression, type Expression } from './parse.ts';
import { printExpression, displayName } from './print.ts';

/** A product of one or more parts, in the order written. */
export type Term = Expression[];

export interface Formula {
  outcome: Expression;
  terms: Term[];
  intercept: boolean;
}

export const SHIFTS = ['lag', 'lead', 'diff'];

export const printTerm = (term: Term): string => term.map(printExpression).join(':');

/** Equal for terms that differ only in the order of their parts, or as `lag(x)` and `lag(x, 1)` do. */
export function termKey(term: Term): string {
  const partKey = (part: Expression): string => {
    const byOne =
      part.type === 'call' && SHIFTS.includes(part.name) && part.args.length === 2 && literalNumber(part.args[1]) === 1;
    return printExpression(byOne ? { ...part, args: part.args.slice(0, 1) } : part);
  };
  return term.map(partKey).sort().join(':');
}

function distinct(terms: Term[]): Term[] {
  enforceLimit('coefficients', terms.length, 'The formula', 'Use fewer terms.');
  const seen = new Set<string>();
  return terms.filter((term) => seen.size < seen.add(termKey(term)).size);
}

function products(left: Term[], right: Term[]): Term[] {
  enforceLimit('coefficients', left.length * right.length, 'The formula', 'Use fewer interactions.');
  return left.flatMap((a) => right.map((b) => distinct([...a, ...b].map((part) => [part])).flat()));
}

/** `lag(x, 0:2)` as x, lag(x, 1) and lag(x, 2). */
function expandRange(part: Expression): Term[] {
  if (part.type !== 'call' || !SHIFTS.includes(part.name) || part.args.length !== 2) return [[part]];
  const [subject, span] = part.args;
  if (span.type !== 'binary' || span.operator !== ':') return [[part]];
  const [from = NaN, to = NaN] = [literalNumber(span.left), literalNumber(span.right)];
  if (!Number.isInteger(from) || !Number.isInteger(to) || from > to) {
    throw new Refusal(
      'formula',
      `In ${printExpression(part)}, write the range as two ascending whole numbers, such as 1:3.`,
    );
  }
  enforceLimit('coefficients', to - from + 1, printExpression(part), 'Use a shorter range.');
  return Array.from({ length: to - from + 1 }, (_, i): Term => {
    const value = from + i;
    if (value !== 0 || part.name === 'diff')
      return [{ ...part, args: [subject, { type: 'number', value, spelling: String(value) }] }];
    return [
      subject.type === 'name' || subject.type === 'call' ? subject : { type: 'call', name: 'I', args: [subject] },
    ];
  });
}

function expand(expression: Expression): Term[] {
  if (expression.type === 'name' || expression.type === 'call') return expandRange(expression);
  if (expression.type === 'group') return expand(expression.inner);
  if (expression.type === 'binary' && ['+', ':', '*'].includes(expression.operator)) {
    const [left, right] = [expand(expression.left), expand(expression.right)];
    if (expression.operator === '+') return [...left, ...right];
    return distinct(
      expression.operator === ':' ? products(left, right) : [...left, ...right, ...products(left, right)],
    );
  }
  const text = printExpression(expression);
  const effects =
    expression.type === 'binary' && expression.operator === '|'
      ? ' Fixed effects go in "effects" or "absorb", and instruments in "instruments".'
      : '';
  throw new Refusal(
    'formula',
    `"${text}" is not a term of a formula. For arithmetic or a comparison, write I(${text}).${effects}`,
  );
}

/** The pieces of a sum, each with whether it is subtracted. */
function summands(expression: Expression): [Expression, boolean][] {
  const pieces: [Expression, boolean][] = [];
  let rest = expression;
  for (; rest.type === 'binary' && (rest.operator === '+' || rest.operator === '-'); rest = rest.left) {
    pieces.push([rest.right, rest.operator === '-']);
  }
  return [...pieces, [rest, false] as [Expression, boolean]].reverse();
}

function readSum(expression: Expression): Pick<Formula, 'terms' | 'intercept'> {
  let terms: Term[] = [];
  let intercept = true;
  for (const [piece, subtracted] of summands(expression)) {
    const number = literalNumber(piece);
    if (number === 0 || number === 1 || number === -1) intercept = (number === 1) !== subtracted;
    else if (!subtracted) terms.push(...expand(piece));
    else {
      const removed = expand(piece).map(termKey);
      if (!removed.every((key) => terms.some((term) => termKey(term) === key))) {
        throw new Refusal(
          'formula',
          `"- ${printExpression(piece)}" removes a term that is not in the formula. For a difference, write I(a - b).`,
        );
      }
      terms = terms.filter((term) => !removed.includes(termKey(term)));
    }
    enforceLimit('coefficients', terms.length, 'The formula', 'Use fewer terms.');
  }
  return { terms: distinct(terms), intercept };
}

export function parseFormula(source: string): Formula {
  const expression = parseExpression(source);
  if (expression.type !== 'binary' || expression.operator !== '~') {
    throw new Refusal('formula', 'A formula needs an outcome, a ~ and regressors, as in y ~ x1 + x2.');
  }
  return { outcome: expression.left, ...readSum(expression.right) };
}

/** A list of terms, each written as on the right of a formula. */
export function parseTerms(sources: readonly string[]): Term[] {
  return distinct(sources.flatMap((source) => readSum(parseExpression(source)).terms));
}

export function printFormula(outcome: string, terms: readonly string[], intercept: boolean): string {
  return `${outcome} ~ ${terms.join(' + ') || '1'}${intercept ? '' : ' - 1'}`;
}

/** As results name it. */
export const termName = (term: Term): string => term.map(displayName).join(':');
