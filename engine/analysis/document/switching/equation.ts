// A model's equation as a formula, whether its estimator takes one, several, or a list of outcomes. The window imports this file.
import { isSame } from '../../../base/records.ts';
import { readParts, writeParts } from '../../../data/expression/formula-parts.ts';
import type { EstimatorEntry } from '../../requests/catalogue.ts';
import type { Options } from './effects.ts';

type Equation = { name: string; formula: string };

const FIRST = 'first';

export function firstFormula({ formula, equations, outcomes }: Options): string {
  if (typeof formula === 'string') return formula;
  const [outcome = '', ...terms] = (outcomes ?? []) as string[];
  return (equations as Equation[] | undefined)?.[0].formula ?? writeParts({ outcome, terms, intercept: true });
}

/** The options that the first formula says in full. */
export function keysSaidBy(options: Options): string[] {
  const isPlain = isSame(options.equations, [{ name: FIRST, formula: firstFormula(options) }]);
  return ['formula', 'outcomes', ...(isPlain ? ['equations'] : [])];
}

/** `options` may bring the other equations of a system. */
export function equationFor({ fields }: EstimatorEntry, formula: string, options: Options): Options {
  if ('equations' in fields) {
    const [first = { name: FIRST }, ...others] = (options.equations ?? []) as Equation[];
    return { equations: [{ ...first, formula }, ...others] };
  }
  if (!('outcomes' in fields)) return { formula };
  const parts = readParts(formula);
  return { outcomes: parts?.outcome ? [parts.outcome, ...parts.terms] : undefined };
}

export const termsOf = (formula: string): string[] => readParts(formula)?.terms ?? [];

/** The formula stays as it is written unless its terms change. */
export function withTerms(formula: string, change: (terms: string[]) => string[]): string {
  const parts = readParts(formula);
  const terms = parts && change(parts.terms);
  return parts && terms && String(terms) !== String(parts.terms) ? writeParts({ ...parts, terms }) : formula;
}
