import { demean } from '../data/group-means.ts';
import type { Grouping } from '../data/grouping.ts';
import type { Variable } from '../model/design/terms.ts';
import { sumOfSquares } from '../numerics/algebra/vectors.ts';

/** Whether more than rounding error is left of a column once the means of its levels are taken out. */
export function variesWithin({ values, noise }: Variable, grouping: Grouping): boolean {
  return sumOfSquares(demean(values, grouping)) > noise ** 2 * values.length;
}
