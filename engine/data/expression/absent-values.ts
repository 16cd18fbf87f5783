// A quoted value that no row has is nearly always a slip, and would match nothing in silence.
import { nearest } from '../../base/suggest.ts';
import { listed } from '../../base/wording.ts';
import type { Column } from '../table.ts';
import { nodesOf, type Expression } from './parse.ts';

const MOST_NAMED = 3;

export function absenceWarning(name: string, wanted: string[], present: ReadonlySet<string>): string[] {
  const absent = wanted.filter((value) => !present.has(value));
  if (absent.length === 0) return [];
  const quoted = (values: string[]): string[] => values.map((value) => `"${value}"`);
  const guesses = absent.slice(0, MOST_NAMED).flatMap((value) => nearest(value, present) ?? []);
  const advice =
    guesses.length > 0
      ? ` The nearest ${guesses.length === 1 ? 'is' : 'are'} ${listed(quoted(guesses))}.`
      : present.size > 0
        ? ` It has ${listed(quoted([...present]), MOST_NAMED)}.`
        : '';
  return [
    `No row of "${name}" has ${listed(quoted(absent), MOST_NAMED).replace(/ and (?=("[^"]*"|\S+ more)$)/, ' or ')}.${advice}`,
  ];
}

/** The sides of an equality, or the arguments of one_of(), with the column first. */
function comparedIn(node: Expression): Expression[] {
  if (node.type === 'call' && node.name === 'one_of') return node.args;
  if (node.type !== 'binary' || !['==', '!='].includes(node.operator)) return [];
  return node.left.type === 'text' ? [node.right, node.left] : [node.left, node.right];
}

export function absentValues(expression: Expression, columnOf: (name: string) => Column): string[] {
  const wanted = new Map<string, Set<string>>();
  for (const [subject, ...others] of nodesOf(expression).map(comparedIn)) {
    if (subject?.type !== 'name') continue;
    for (const other of others)
      if (other.type === 'text') wanted.set(subject.name, (wanted.get(subject.name) ?? new Set()).add(other.value));
  }
  return [...wanted].flatMap(([name, values]) => {
    const column = columnOf(name);
    const text = column.kind === 'text' ? column : column.spelling;
    if (!text) return [];
    const occurs = new Uint8Array(text.levels.length);
    for (const code of text.codes) if (code >= 0) occurs[code] = 1;
    const levels = text.levels.filter((_, code) => occurs[code]);
    const labels = levels.flatMap((level) => text.levelLabels?.get(level) ?? []);
    return absenceWarning(name, [...values], new Set([...levels, ...labels]));
  });
}
