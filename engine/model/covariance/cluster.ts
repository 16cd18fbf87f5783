import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { groupSums } from '../../data/group-means.ts';
import { isNestedIn, type Grouping } from '../../data/grouping.ts';
import { scaled } from '../../numerics/matrix.ts';
import { crossProduct } from '../../numerics/vectors.ts';
import { absorbedParameters } from '../absorber.ts';
import { choice, list } from '../options.ts';
import type { Regression } from '../regression.ts';
import { groupingOf } from '../selection.ts';
import { defineCovariance } from './declaration.ts';

/** Effects nested in the clusters cost no degrees of freedom beyond a constant. */
function countedParameters({ regressors, absorber }: Regression, clusters: Grouping[]): number {
  if (!absorber) return regressors.length;
  const remaining = absorber.sets.filter((set) => !clusters.some((cluster) => isNestedIn(set.grouping, cluster)));
  return regressors.length + Math.max(1, absorbedParameters(remaining));
}

export const cluster = defineCovariance({
  id: 'cluster',
  label: 'Clustered',
  help: 'Allows any correlation among the rows of a cluster.',
  citation: 'Arellano (1987)',
  options: {
    by: list('columns', {
      label: 'Cluster by',
      help: 'The column whose values mark the clusters.',
      whenAbsent: 'the unit',
    }),
    adjust: choice(
      { stata: 'As Stata', none: 'None' },
      { label: 'Small-sample correction', help: 'The factor that scales the covariance.', advanced: true },
    ),
  },
  columns: ({ by = [] }) => by,
  compute(regression, { by = [], adjust }) {
    const { data, nobs, residuals, dfResidual } = regression;
    if (by.length > 1) throw new Refusal('invalid-option', 'Cluster by one column.', { field: 'vcov.by' });
    const [name = data.sample.panel.unitName] = by;
    const clusters = groupingOf(data.dataset, name, data.sample);
    const { count } = clusters;
    if (count < 2)
      throw new Refusal('one-cluster', `"${name}" forms a single cluster. Cluster by another column.`, {
        field: 'vcov.by',
      });
    const parameters = countedParameters(regression, [clusters]);
    const factor = adjust === 'stata' ? ((count / (count - 1)) * (nobs - 1)) / (nobs - parameters) : 1;
    const correction =
      adjust === 'stata' ? `scaled by G/(G − 1) × (n − 1)/(n − ${parameters})` : 'with no small-sample correction';
    return {
      middle: scaled(crossProduct(regression.basis().map((column) => groupSums(column, clusters, residuals))), factor),
      df: adjust === 'stata' ? count - 1 : dfResidual,
      label: `Clustered by ${name}`,
      description: `Standard errors clustered by ${name} (${counted(count, 'cluster')}), ${correction}.`,
      stats: { nClusters: count },
      warnings: count < 30 ? [`With only ${count} clusters, clustered errors tend to be too small.`] : [],
      resolved: { by: [name] },
    };
  },
});
