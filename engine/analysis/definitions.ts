// A variable's definition in words, written from its lineage.
import { own } from '../base/records.ts';
import { counted, listed } from '../base/wording.ts';
import { literalNumber } from '../data/expression/parse.ts';
import { recodingInWords, STATISTIC_WORDS } from '../report/prose/steps.ts';
import { adjustmentOf, expressionInWords, namesIn, parsed, type TitleOf } from '../report/titles.ts';
import type { Lineage, Making } from './lineage.ts';

function formulaInWords(source: string, titleOf: TitleOf): string {
  const expression = parsed(source);
  if (!expression) return source;
  const adjustment = adjustmentOf(expression, titleOf);
  if (adjustment) return `${expressionInWords(adjustment.subject, titleOf)}, ${adjustment.verb}${adjustment.manner}`;
  const words = expressionInWords(expression, titleOf);
  if (expression.type === 'call' && expression.name === 'log')
    return `Natural logarithm of ${expressionInWords(expression.args[0], titleOf)}`;
  if (expression.type === 'call' && (expression.name === 'lag' || expression.name === 'lead')) {
    const [subject, steps] = expression.args;
    const distance = counted((steps && literalNumber(steps)) ?? 1, 'period');
    return `${expressionInWords(subject, titleOf)}, ${distance} ${expression.name === 'lag' ? 'earlier' : 'later'}`;
  }
  const isComparison = expression.type === 'binary' && !/^[-+*/^]$/.test(expression.operator);
  const isCondition = isComparison || (expression.type === 'call' && /^(one_of|missing)$/.test(expression.name));
  return isCondition ? `1 where ${words}, else 0` : words;
}

function changeInWords(step: Exclude<Making, { step: 'edit' }>, name: string, titleOf: TitleOf): string {
  if (step.step === 'recode') return `recoded (${recodingInWords(step, Infinity)})`;
  if (step.step === 'collapse') {
    const statistic = STATISTIC_WORDS[own(step.statistics, name) ?? step.statistic ?? 'mean'];
    return step.periods
      ? `${statistic} over ${step.periods.length} periods`
      : `${statistic} by ${listed(step.by.map(titleOf))}`;
  }
  const expression = parsed(step.expression);
  const adjustment = expression && adjustmentOf(expression, titleOf);
  if (adjustment?.subject.type === 'name') return adjustment.verb + adjustment.manner;
  return `replaced by ${expression ? expressionInWords(expression, titleOf) : step.expression}`;
}

/** "Debt / Assets; winsorised at 1% in each tail." */
export function definitionOf(name: string, { origin, changes }: Lineage, titleOf: TitleOf): string {
  const start =
    origin?.step === 'compute'
      ? formulaInWords(origin.expression, titleOf)
      : origin
        ? `${titleOf(origin.column)}, recoded (${recodingInWords(origin, Infinity)})`
        : 'As in the source data';
  const edits = changes.filter(({ step }) => step === 'edit');
  const later = changes.flatMap((step) => {
    if (step.step !== 'edit') return changeInWords(step, name, titleOf);
    return step === edits[0] ? `${counted(edits.length, 'value')} corrected` : [];
  });
  return `${[start, ...later].join('; ')}.`;
}

/** The names, each followed by those of its sources that were made or changed in their turn. */
export function withPreparedSources(names: string[], lineages: Map<string, Lineage>): string[] {
  const found = new Set<string>();
  const visit = (name: string): void => {
    if (found.has(name)) return;
    found.add(name);
    const { origin } = lineages.get(name) ?? {};
    const sources = origin?.step === 'compute' ? namesIn(origin.expression) : origin ? [origin.column] : [];
    for (const source of sources)
      if (lineages.get(source)?.origin || lineages.get(source)?.changes.length) visit(source);
  };
  names.forEach(visit);
  return [...found];
}
