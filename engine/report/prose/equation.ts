import type { ModelResult } from '../../model/result.ts';
import { INTERCEPT } from '../../model/terms.ts';
import type { Results } from '../results.ts';
import type { Symbols } from '../document.ts';
import { factorPattern, termTitle } from '../tables/terms.ts';

const MOST_TERMS = 15;

/** A model's equation, with the levels of a factor as one term. */
export function equationOf(
  { outcome, coefficients, effects, equation }: ModelResult,
  { unit, time, labels }: Results['data'],
): Symbols[][] {
  const indexed = (text: string, subscript = 'it'): Symbols => ({ text, subscript });
  const names = coefficients.map(({ term }) => term).filter((term) => term !== INTERCEPT);
  const terms = [...new Set(names.map((term) => factorPattern(term)?.slice(0, -2) ?? term))];
  const slopes = terms
    .slice(0, MOST_TERMS)
    .map((term, j) => [indexed('β', String(j + 1)), indexed(` ${termTitle(term, labels)}`)]);
  const summands: Symbols[][] = [
    ...(names.length < coefficients.length ? [[{ text: 'α' }]] : []),
    ...(equation?.extra ?? []).map((text) => [{ text }]),
    ...slopes,
    ...(terms.length > MOST_TERMS ? [[{ text: '…' }]] : []),
    ...effects.map(({ name }) => [
      name === unit ? indexed('μ', 'i') : name === time ? indexed('τ', 't') : indexed('γ', name),
    ]),
    ...(equation?.link ? [] : [[indexed('ε')]]),
  ];
  const [before, after, link] = equation?.link ?? ['', '', ''];
  const right = summands.map((symbols, j) => [{ text: j > 0 ? '+ ' : `= ${link && `${link}(`}` }, ...symbols]);
  if (link) right.at(-1)?.push({ text: ')' });
  return [[indexed(before + termTitle(outcome, labels)), { text: after }], ...right];
}
