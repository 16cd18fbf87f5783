// Rows that a logarithm loses are not missing by chance, so the note on missing values is too quiet for them.
import { counted } from '../base/wording.ts';
import { displayName } from '../data/expression/print.ts';
import type { Design } from './design.ts';

export function loggedZeroWarnings({ dataset, expressions, missingBy, passing, outcome }: Design): string[] {
  const incomplete = new Set(missingBy.map(([name]) => name));
  return expressions.flatMap((expression) => {
    const name = displayName(expression);
    if (expression.type !== 'call' || expression.name !== 'log' || !incomplete.has(name)) return [];
    const logged = dataset.variable(displayName(expression.args[0]));
    if (logged.kind === 'text') return [];
    const zeros = passing.reduce((count, row) => count + Number(logged.values[row] === 0), 0);
    const remedy =
      name === outcome.name
        ? 'Poisson, on the outcome itself, keeps the zeros.'
        : 'To keep them, use the variable itself.';
    return zeros > 0 ? [`Zero has no logarithm, so ${name} leaves out ${counted(zeros, 'row')}. ${remedy}`] : [];
  });
}
