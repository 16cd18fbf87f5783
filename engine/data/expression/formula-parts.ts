// A formula as its outcome and terms, each in the formula's own syntax. The window imports this file.
import { parseFormula, printFormula, printTerm } from './formula.ts';
import { printExpression } from './print.ts';

export interface FormulaParts {
  outcome: string;
  terms: string[];
  intercept: boolean;
}

export const lacksOutcome = (formula: unknown): boolean => typeof formula === 'string' && /^\s*(~|$)/.test(formula);

/** Nothing if the text cannot be read. The outcome may be still to come. */
export function readParts(formula: string): FormulaParts | undefined {
  try {
    const pending = lacksOutcome(formula);
    const { outcome, terms, intercept } = parseFormula(pending ? `y ${formula.trim() || '~ 1'}` : formula);
    return { outcome: pending ? '' : printExpression(outcome), terms: terms.map(printTerm), intercept };
  } catch {
    return undefined;
  }
}

export function writeParts({ outcome, terms, intercept }: FormulaParts): string {
  return outcome || terms.length > 0 ? printFormula(outcome, [...new Set(terms)], intercept).trim() : '';
}
