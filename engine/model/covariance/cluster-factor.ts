import { isNestedIn, type Grouping } from '../../data/grouping.ts';
import { absorbedParameters, type EffectSet } from '../absorbing/absorber.ts';
import type { Regression } from '../fitting/regression.ts';

/** Intercepts nested in the clusters cost no degrees of freedom beyond a constant. Absorbed slopes always count, as in fixest. */
function countedParameters({ regressors, absorber }: Regression, clusters: Grouping[]): number {
  if (!absorber) return regressors.length;
  const isCounted = ({ grouping }: EffectSet): boolean => !clusters.some((cluster) => isNestedIn(grouping, cluster));
  const slopes = absorber.slopes.length > 0 ? absorber.parameters - absorbedParameters(absorber.sets) : 0;
  return regressors.length + Math.max(1, absorbedParameters(absorber.sets.filter(isCounted))) + slopes;
}

/** Stata's small-sample factor. With several kinds of cluster, the fewest count. */
export function clusterFactor(
  regression: Regression,
  clusters: Grouping[],
  symbol = 'G',
): { factor: number; words: string } {
  const count = Math.min(...clusters.map((cluster) => cluster.count));
  const parameters = countedParameters(regression, clusters);
  return {
    factor: ((count / (count - 1)) * (regression.nobs - 1)) / (regression.nobs - parameters),
    words: `scaled by ${symbol}/(${symbol} − 1) × (n − 1)/(n − ${parameters})`,
  };
}
