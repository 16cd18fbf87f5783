// The errors of a method that clusters by the unit, and by nothing else.
import { Refusal } from '../../base/refusal.ts';
import type { Sample } from '../../data/sample.ts';
import type { Covariance, CovarianceSpec } from '../../model/covariance/declaration.ts';
import { ownCovariance } from '../../model/covariance/index.ts';
import { describeClusters } from '../../model/covariance/own-clusters.ts';
import { list } from '../../base/options.ts';
import type { Matrix } from '../../numerics/algebra/matrix.ts';

export const unitClusterOptions = {
  by: list('clusters', {
    label: 'Cluster by',
    help: 'Only the unit is taken.',
    whenAbsent: 'the unit',
    advanced: true,
  }),
};

/** `words` say how the variance was made. */
export function clusteredByUnit(
  variance: Matrix,
  { panel, units }: Sample,
  spec: CovarianceSpec,
  words: string,
): Covariance {
  const by = (spec.by as string[] | undefined) ?? [];
  if (by.some((name) => name !== panel.unitName))
    throw new Refusal('invalid-option', `This model clusters only by its unit, "${panel.unitName}".`, {
      field: 'vcov.by',
      remedies: [{ label: 'Cluster by the unit', set: { vcov: { type: 'cluster' } } }],
    });
  return ownCovariance(variance, Infinity, { ...describeClusters([{ ...units, name: panel.unitName }], words), spec });
}
