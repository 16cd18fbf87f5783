// A model's equations, from its statement.
import type { Notation } from '../../model/form.ts';
import type { StatedEffect, StatedEquation, StatedTerm, Statement } from '../../model/statement.ts';
import type { Symbols } from '../document.ts';
import { effectTitle, statedTermTitle } from '../statement-words.ts';
import type { TitleOf } from '../titles.ts';

const MOST_TERMS = 15;

const isIndicators = ({ parts, factors }: StatedTerm): boolean => parts.length === factors.length;

function effectSymbol(effect: StatedEffect, { sample }: Statement, titleOf: TitleOf): Symbols {
  if (effect.name === sample.unit) return { text: effect.entry === 'own-intercepts' ? 'α' : 'μ', subscript: 'i' };
  if (effect.name === sample.time) return { text: effect.entry === 'own-intercepts' ? 'α' : 'τ', subscript: 't' };
  return { text: 'γ', subscript: effectTitle(effect, titleOf) };
}

function summandsOf(equation: StatedEquation, statement: Statement, titleOf: TitleOf): Symbols[][] {
  const { link, slopes, leading = [], trailing = [] } = statement.equationForm;
  const { noun } = statement.sample;
  const row = { 'unit means': 'i', 'period means': 't', changes: 'it', rows: 'it' }[noun ?? 'rows'];
  const change = noun === 'changes' ? 'Δ' : '';
  const owner = { unit: 'i', period: 't', all: '' }[slopes ?? 'all'];
  const variable = (title: string): Symbols => ({ text: change ? `Δ ${title}` : title, subscript: row });

  // A set of indicators is written as the effects that it amounts to, unless each unit has its own.
  const asEffects = statement.effects.filter(
    ({ entry, isDichotomy }) => entry === 'indicators' && !isDichotomy && !slopes,
  );
  const isWrittenAsEffects = (term: StatedTerm): boolean =>
    isIndicators(term) && asEffects.some(({ name }) => name === term.factors.join('^'));
  const terms = equation.terms.filter((term) => !isWrittenAsEffects(term));
  const sloped = terms.slice(0, MOST_TERMS).map((term, j): Symbols[] => {
    if (term.factors.length === 0)
      return [{ text: 'β', subscript: `${j + 1}${owner}` }, { text: ' ' }, variable(statedTermTitle(term, titleOf))];
    const parts = term.parts.map((part) => (term.factors.includes(part) ? `1(${titleOf(part)} = k)` : titleOf(part)));
    const sum = { text: 'Σ', subscript: 'k' };
    return [sum, { text: ' β', subscript: `${j + 1}k${owner}` }, { text: ' ' }, variable(parts.join(' × '))];
  });
  const isInEquation = (effect: StatedEffect): boolean => {
    if (effect.entry === 'indicators') return asEffects.includes(effect);
    if (effect.entry === 'differenced') return noun !== 'changes';
    return effect.entry !== 'implied' && effect.entry !== 'common-factors';
  };
  const effects = statement.effects.filter(isInEquation).map((effect) => {
    if (effect.slope !== undefined) {
      const level = effect.columns.join('^') === statement.sample.unit ? 'i' : effectTitle(effect, titleOf);
      return [{ text: 'φ', subscript: level }, { text: ' ' }, variable(titleOf(effect.slope))];
    }
    const symbol = effectSymbol(effect, statement, titleOf);
    return [{ ...symbol, text: change + symbol.text }];
  });
  const hasOwnIntercepts = statement.effects.some(({ entry }) => entry === 'own-intercepts');
  const summands = [
    ...(equation.hasIntercept && !hasOwnIntercepts ? [[{ text: 'α' }]] : []),
    ...leading.map((summand) => spelled(summand, titleOf)),
    ...sloped,
    ...(terms.length > MOST_TERMS ? [[{ text: '…' }]] : []),
    ...effects,
    ...trailing.map((summand) => spelled(summand, titleOf)),
    ...(link ? [] : [[{ text: `${change}ε`, subscript: row }]]),
  ];
  const [before, after, name] = link ?? ['', '', ''];
  const outcome = variable(titleOf(equation.outcome));
  const right = summands.map((symbols, j) => [{ text: j > 0 ? '+ ' : `= ${name && `${name}(`}` }, ...symbols]);
  if (name) right.at(-1)?.push({ text: ')' });
  return [[{ ...outcome, text: before + outcome.text }, { text: after }], ...right];
}

/** Each as its summands. There is none where the estimates are not the coefficients of an equation. */
export function equationsOf(statement: Statement, titleOf: TitleOf): Symbols[][][] {
  const { isAbsent, written } = statement.equationForm;
  if (isAbsent) return [];
  if (written) return [written.map((summand) => spelled(summand, titleOf))];
  return statement.equations.map((equation) => summandsOf(equation, statement, titleOf));
}

function spelled(summand: Notation[], titleOf: TitleOf): Symbols[] {
  return summand.map((piece) => ('term' in piece ? { text: titleOf(piece.term), subscript: piece.subscript } : piece));
}
