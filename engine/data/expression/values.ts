import { Refusal } from '../../base/refusal.ts';
import { refuseFlawed, type Column, type NumberColumn } from '../table.ts';
import type { Expression } from './parse.ts';
import { displayName } from './print.ts';

export const numberColumn = (values: Float64Array): NumberColumn => ({ kind: 'number', values });

/** The column's numbers; `source` names it if it has none. */
export function numbersOf(column: Column, source: Expression): Float64Array {
  refuseFlawed(column);
  if (column.kind === 'number') return column.values;
  const kind = column.kind === 'text' ? 'text' : 'dates';
  const message = `"${displayName(source)}" holds ${kind}, where a number is needed. Compare it with a quoted value, or set its type to "number".`;
  throw new Refusal('not-numeric', message);
}

/** Applies `operation` to each pair; a missing operand gives a missing result. */
export function pairwise(a: Float64Array, b: Float64Array, operation: (a: number, b: number) => number): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = Number.isNaN(a[i]) || Number.isNaN(b[i]) ? NaN : operation(a[i], b[i]);
  return result;
}
