// The window imports this file.
import { counted, grouped, listed } from '../../base/wording.ts';
import type { StatedSample } from '../results/statement.ts';

/** A sentence for each reason why rows were left out. */
export function leftOutSentences({ leftOut }: StatedSample, titleOf = (name: string) => name): string[] {
  return leftOut.map(({ rows, reason, culprits = [] }) => {
    const names = culprits.map(([name, count]) => titleOf(name) + (culprits.length > 1 ? ` (${grouped(count)})` : ''));
    return `Left out: ${[counted(rows, 'row'), reason, names.length > 0 && `in ${listed(names, 5)}`].filter(Boolean).join(' ')}.`;
  });
}
