import type { Expression } from './parse.ts';
import { PLAIN_NAME } from './tokens.ts';

const TIGHT_OPERATORS = ['^', ':'];

/** A column or term name as it is written in an expression. */
export function quoteName(name: string): string {
  return PLAIN_NAME.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** An expression for the eye alone: it may no longer parse. */
export const withoutBackticks = (source: string): string => source.replace(/`(`?)/g, '$1');

export function quoteText(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export const literalOf = (value: string | number): string =>
  typeof value === 'number' ? String(value) : quoteText(value);

/** The expression as written, with regular spacing. It parses back to the same expression. */
export function printExpression(expression: Expression): string {
  switch (expression.type) {
    case 'number':
      return expression.spelling;
    case 'text':
      return quoteText(expression.value);
    case 'name':
      return quoteName(expression.name);
    case 'group':
      return `(${printExpression(expression.inner)})`;
    case 'unary':
      return expression.operator + printExpression(expression.operand);
    case 'call':
      return `${quoteName(expression.name)}(${expression.args.map(printExpression).join(', ')})`;
    case 'binary': {
      const operator = TIGHT_OPERATORS.includes(expression.operator) ? expression.operator : ` ${expression.operator} `;
      return printExpression(expression.left) + operator + printExpression(expression.right);
    }
  }
}

/** The name in results: a bare column goes without backticks. */
export function displayName(expression: Expression): string {
  return expression.type === 'name' ? expression.name : printExpression(expression);
}

export function bothFilters(first: string | undefined, second: string): string {
  const enclosed = (filter: string): string => (filter.includes('|') ? `(${filter})` : filter);
  return first?.trim() ? `${enclosed(first)} & ${enclosed(second)}` : second;
}
