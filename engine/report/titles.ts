// The one function that gives a variable's or a term's title. The window imports this file.
import { own } from '../base/records.ts';
import { Refusal } from '../base/refusal.ts';
import { capitalised, listed } from '../base/wording.ts';
import { literalNumber, nodesOf, parseExpression, type Expression } from '../data/expression/parse.ts';
import { printExpression } from '../data/expression/print.ts';
import type { Statement } from '../model/statement.ts';

export type TitleOf = (name: string) => string;

export interface Naming {
  labels: Record<string, string>;
  /** Columns whose names could be taken for a product or for a level. */
  verbatim?: string[];
}

const POWERS: Record<string, string> = { 2: '²', 3: '³' };
const OPERATORS: Record<string, string> = {
  '*': '×',
  ':': '×',
  '-': '−',
  '==': '=',
  '!=': '≠',
  '>=': '≥',
  '<=': '≤',
  '&': 'and',
  '|': 'or',
};

/** The positions of `mark` that no parenthesis or quotation encloses. */
function outerPositions(text: string, mark: string): number[] {
  const positions: number[] = [];
  let [depth, quote] = [0, ''];
  for (let i = 0; i < text.length; i++) {
    const letter = text[i];
    if (quote) quote = letter === quote ? '' : quote;
    else if (letter === '`' || letter === '"') quote = letter;
    else if (letter === mark && depth === 0) positions.push(i);
    else depth += Number(letter === '(') - Number(letter === ')');
  }
  return positions;
}

/** The factors of a product. A colon before a space is part of a name, and one between digits of a level such as 2020:1. */
export function factorsOf(term: string): string[] {
  const cuts = outerPositions(term, ':').filter((i) => !/^[ \d]/.test(term.slice(i + 1)));
  return [-1, ...cuts].map((cut, j) => term.slice(cut + 1, cuts[j]));
}

/** `year=1980` as its factor and its level. */
export function splitLevel(term: string): [factor: string, level: string] | undefined {
  const [at] = outerPositions(term, '=');
  const isComparison = /[<>!]/.test(term[at - 1]) || term[at + 1] === '=';
  return at > 0 && !isComparison ? [term.slice(0, at), term.slice(at + 1)] : undefined;
}

export function parsed(source: string): Expression | undefined {
  try {
    return parseExpression(source);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The columns that an expression mentions. */
export function namesIn(source: string): string[] {
  const expression = parsed(source);
  return expression ? nodesOf(expression).flatMap((node) => (node.type === 'name' ? node.name : [])) : [];
}

type Call = Expression & { type: 'call' };

const ADJUSTING_VERBS: Record<string, string> = {
  winsorise: 'winsorised',
  standardise: 'standardised',
  interpolate: 'interpolated',
};

/** The titles of what a function makes, before "of" and its argument. A # stands for its second argument. */
const PRODUCTS: Record<string, string> = {
  growth: 'Growth',
  rolling_mean: '#-period mean',
  rolling_sd: '#-period s.d.',
  cumulative: 'Cumulative sum',
  unit_mean: 'Unit mean',
  period_mean: 'Period mean',
  mean: 'Mean',
  median: 'Median',
  sd: 'Standard deviation',
  total: 'Total',
  count: 'Count',
  lowest: 'Minimum',
  highest: 'Maximum',
  quantile: '# quantile',
  ntile: '#-quantile group',
};

function groupsInWords({ args }: Call, titleOf: TitleOf): string {
  const groups = args.slice(1).filter((argument) => literalNumber(argument) === undefined);
  return groups.length > 0 ? ` by ${listed(groups.map((group) => expressionInWords(group, titleOf)))}` : '';
}

/** A change that leaves a variable what it is: "winsorised" and " at 1% in each tail by year". */
export interface Adjustment {
  subject: Expression;
  verb: string;
  manner: string;
}

export function adjustmentOf(expression: Expression, titleOf: TitleOf): Adjustment | undefined {
  const verb = expression.type === 'call' ? own(ADJUSTING_VERBS, expression.name) : undefined;
  if (expression.type !== 'call' || !verb || expression.args.length === 0) return undefined;
  const [subject, setting] = expression.args;
  const share = (setting && literalNumber(setting)) ?? 0.01;
  const tails = expression.name === 'winsorise' ? ` at ${Number((100 * share).toPrecision(12))}% in each tail` : '';
  return { subject, verb, manner: tails + groupsInWords(expression, titleOf) };
}

function callInWords(call: Call, titleOf: TitleOf): string {
  const { name, args } = call;
  const [subject, steps = '1'] = args.map((argument) => expressionInWords(argument, titleOf));
  const enclosed = args[0]?.type === 'binary' ? `(${subject})` : subject;
  if (name === 'I' || name === 'factor') return subject;
  if (name === 'lag' || name === 'lead') return `${enclosed} (t ${name === 'lag' ? '−' : '+'} ${steps})`;
  if (name === 'diff' && steps === '1') return `Δ ${enclosed}`;
  if (name === 'diff' || (name === 'growth' && steps !== '1'))
    return `${steps}-period ${name === 'diff' ? 'change in' : 'growth of'} ${enclosed}`;
  if (name === 'slag') return `W × ${enclosed}`;
  if (name === 'missing') return `${enclosed} is missing`;
  if (name === 'one_of') {
    const values = args.slice(1).map((value) => expressionInWords(value, titleOf));
    return `${enclosed} is ${values.length > 1 ? `one of ${values.join(', ')}` : values[0]}`;
  }
  const adjustment = adjustmentOf(call, titleOf);
  if (adjustment) return `${capitalised(adjustment.verb)} ${enclosed}`;
  const product = own(PRODUCTS, name);
  if (product) return `${product.replace('#', () => steps)} of ${enclosed}${groupsInWords(call, titleOf)}`;
  return `${name}(${args.map((argument) => expressionInWords(argument, titleOf)).join(', ')})`;
}

/** Whether a title reads as arithmetic or as a phrase, so that more arithmetic would seem to reach into it. */
function needsBrackets(side: Expression, words: string, operator: string): boolean {
  if (side.type === 'call' && side.name === 'I') return true;
  if (!/^[-*/^]$/.test(operator)) return false;
  if (side.type === 'call') return Object.hasOwn(PRODUCTS, side.name) || Object.hasOwn(ADJUSTING_VERBS, side.name);
  return side.type === 'name' && / [-−+/×] /.test(words.replace(/\(.*?\)/g, ''));
}

export function expressionInWords(expression: Expression, titleOf: TitleOf): string {
  const inWords = (part: Expression): string => expressionInWords(part, titleOf);
  switch (expression.type) {
    case 'name':
      return titleOf(expression.name);
    case 'text':
      return `“${expression.value}”`;
    case 'number':
      return printExpression(expression);
    case 'group':
      return `(${inWords(expression.inner)})`;
    case 'unary':
      if (expression.operator === '!' && expression.operand.type === 'call' && expression.operand.name === 'one_of')
        return `not (${inWords(expression.operand)})`;
      return { '!': 'not ', '-': '−', '+': '+' }[expression.operator] + inWords(expression.operand);
    case 'call':
      return callInWords(expression, titleOf);
    case 'binary': {
      const { operator, left, right } = expression;
      const [a, b] = [left, right].map((side) =>
        needsBrackets(side, inWords(side), operator) ? `(${inWords(side)})` : inWords(side),
      );
      return operator === '^' ? a + (own(POWERS, b) ?? `^${b}`) : `${a} ${OPERATORS[operator] ?? operator} ${b}`;
    }
  }
}

/** A filter for a reader: `size == "large" & year >= 1990` is "size = “large” and year ≥ 1990". */
export function conditionInWords(source: string, titleOf: TitleOf): string {
  const expression = parsed(source);
  return expression ? expressionInWords(expression, titleOf) : source;
}

const LONGEST_MADE_TITLE = 70;

/**
 * The title of a derived variable that has no label. A name that someone chose for a reader stays: "Leverage", or
 * "size" where the sources have no better titles.
 */
export function madeTitle(name: string, source: string, titleOf: TitleOf): string {
  const expression = parsed(source);
  const sources = namesIn(source);
  const isCode = /^[\p{L}\d]*[_.][\p{L}\d_.]*$/u.test(name);
  const isShorthand = /^[\p{Ll}\d]+$/u.test(name) && sources.some((used) => titleOf(used) !== used);
  if (!expression || sources.includes(name) || !(isCode || isShorthand)) return name;
  const words = expressionInWords(expression, titleOf);
  return sources.length > 0 && words.length <= LONGEST_MADE_TITLE ? words : name.replaceAll('_', ' ').trim() || name;
}

/** `lag(x, 2):kind=top` is "x (t − 2) × kind: top", with labels for the names. `statements` bring their parameters' titles. */
export function titlesOf({ labels, verbatim = [] }: Naming, statements: Statement[] = []): TitleOf {
  const parameters: Statement['parameters'] = Object.assign({}, ...statements.map((stated) => stated.parameters));
  const ofColumn: TitleOf = (name) => own(labels, name) ?? name;
  const isOutcome = (name: string): boolean =>
    statements.some(({ equations }) => equations.some(({ outcome }) => outcome === name));
  const titleOf: TitleOf = (term) => {
    const parameter = own(parameters, term);
    if (parameter) return parameter.title.replace('*', () => titleOf(parameter.term ?? ''));
    if (Object.hasOwn(labels, term) || verbatim.includes(term)) return ofColumn(term);
    if (term === '(Intercept)') return 'Constant';
    const [, equation, inEquation] = /^\[([^\]]+)\](.+)$/.exec(term) ?? [];
    if (equation) return `${isOutcome(equation) ? titleOf(equation) : equation}: ${titleOf(inEquation)}`;
    const [, ofEffect, category] = /^(.+)(, on Pr\(.+\))$/.exec(term) ?? [];
    if (category) return titleOf(ofEffect) + category;
    const unusual = verbatim.find(
      (name) => term.startsWith(`${name}=`) && factorsOf(term.slice(name.length)).length < 2,
    );
    if (unusual) return `${ofColumn(unusual)}: ${term.slice(unusual.length + 1)}`;
    const factors = factorsOf(term);
    if (factors.length > 1) return factors.map(titleOf).join(' × ');
    const level = splitLevel(term);
    if (level) return `${titleOf(level[0])}: ${level[1]}`;
    // Anything else that looks like arithmetic is a column's name: terms keep theirs inside a function.
    const expression = /^(`.*`|\w+\(.*\))$/.test(term) ? parsed(term) : undefined;
    // As a whole term, this is a regressor that an estimator has added, and not the function of that name.
    if (expression?.type === 'call' && expression.name === 'mean' && expression.args.length === 1)
      return `Unit mean of ${expressionInWords(expression.args[0], ofColumn)}`;
    return expression ? expressionInWords(expression, ofColumn) : term;
  };
  return titleOf;
}

/** The names among `columns` that a title must not take apart. */
export const verbatimAmong = (columns: readonly string[]): string[] => columns.filter((name) => /[:=([]/.test(name));
