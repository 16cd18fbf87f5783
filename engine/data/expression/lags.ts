// Terms as lags of variables.
import { printTerm, termKey, type Term } from './formula.ts';
import { literalNumber } from './parse.ts';
import { displayName } from './print.ts';

export interface Lagged {
  variable: Term;
  /** Equal for all lags of one variable. */
  key: string;
  lag: number;
}

export function asLagged(term: Term): Lagged {
  const [part] = term;
  if (term.length === 1 && part.type === 'group') return asLagged([part.inner]);
  if (term.length === 1 && part.type === 'call' && (part.name === 'lag' || part.name === 'I')) {
    const inside = asLagged([part.args[0]]);
    return part.name === 'I' && part.args[0].type === 'binary'
      ? { ...inside, variable: term }
      : {
          ...inside,
          lag: inside.lag + (part.name === 'I' ? 0 : part.args.length > 1 ? Number(literalNumber(part.args[1])) : 1),
        };
  }
  return { variable: term, key: termKey(term), lag: 0 };
}

export const variableName = ({ variable }: Lagged): string =>
  variable.length === 1 ? displayName(variable[0]) : printTerm(variable);
