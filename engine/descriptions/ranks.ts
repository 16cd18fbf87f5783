import { numberColumn } from '../data/expression/values.ts';
import { numberLevels } from '../data/levels.ts';
import { rowsWhere } from '../data/table.ts';

/** Ranks from 1 among the rows where both have a value, with the mean rank for ties, and NaN elsewhere. */
export function ranksAmong(values: Float64Array, other: Float64Array): Float64Array {
  const isPair = (i: number): boolean => Number.isFinite(values[i]) && Number.isFinite(other[i]);
  const rows = rowsWhere(values.length, isPair);
  const ranks = new Float64Array(values.length).fill(NaN);
  if (rows.length === 0) return ranks;
  const { codes, sizes } = numberLevels(numberColumn(values), rows);
  let below = 0;
  const byLevel = Float64Array.from(sizes, (size) => (below += size) - (size - 1) / 2);
  rows.forEach((row, i) => (ranks[row] = byLevel[codes[i]]));
  return ranks;
}
