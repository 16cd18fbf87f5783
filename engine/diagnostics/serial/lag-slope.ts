import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { restrict } from '../../data/grouping.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { combine, dot, mean, sumOfSquares } from '../../numerics/algebra/vectors.ts';
import type { ResidualPairs } from './pairs.ts';

export interface LagSlope {
  rho: number;
  /** Clustered by unit, with no small-sample factor. */
  variance: number;
  clusters: number;
}

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** The regression of residuals on their lag. */
export function lagSlope({ data }: Regression, { rows, earlier, later }: ResidualPairs, constant: boolean): LagSlope {
  const units = restrict(data.sample.units, rows);
  const [x, y] = constant ? [centred(earlier), centred(later)] : [earlier, later];
  const squares = dot(x, x);
  const rho = dot(x, y) / squares;
  const variance = sumOfSquares(groupSums(x, units, combine([y, x], [1, -rho], y.length))) / squares ** 2;
  if (units.count > 1 && rows.length > 2 && variance > 1e-24) return { rho, variance, clusters: units.count };
  const message = 'There are too few units with consecutive periods to cluster by. Use the Breusch-Godfrey test.';
  throw new Refusal('too-few-units', message);
}
