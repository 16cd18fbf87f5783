// Sandwich covariances from the scores of a likelihood's terms.
import { compact, cross, runStarts, type Grouping } from '../../data/grouping.ts';
import { withSettings, type Covariance, type CovarianceSpec } from '../../model/covariance/declaration.ts';
import { withoutNegativeEigenvalues } from '../../model/covariance/index.ts';
import { clustersBy, describeClusters, requireWholeUnits } from '../../model/covariance/own-clusters.ts';
import type { Design } from '../../model/design/design.ts';
import { added, multiply, sandwich, scaled, zeros, type Matrix } from '../../numerics/algebra/matrix.ts';
import { crossProduct, gatherCodes } from '../../numerics/algebra/vectors.ts';

export interface Scores {
  /** Takes the parameters of the search to those reported. */
  jacobian: Matrix;
  /** The inverse of the information. */
  bread: Matrix;
  scores(clusters?: Grouping): Float64Array[];
  termsAreUnits: boolean;
}

export type Variance = { variance: Matrix } & Pick<
  Covariance,
  'label' | 'clusters' | 'groups' | 'description' | 'stats' | 'warnings' | 'spec'
>;

function clusteredMeat(scores: Scores['scores'], size: number, clusters: Grouping[]): Matrix {
  let meat = zeros(size);
  for (let subset = 1; subset < 2 ** clusters.length; subset++) {
    const members = clusters.filter((_, j) => subset & (1 << j));
    const grouping = members.reduce(cross);
    meat = added(meat, crossProduct(scores(grouping)), members.length % 2 === 1 ? 1 : -1);
  }
  return meat;
}

/** `inUnits` says that clusters must hold whole units, even where the terms are rows. */
export function varianceFor(
  { dataset, sample }: Design,
  { jacobian, bread, scores, termsAreUnits }: Scores,
  spec: CovarianceSpec,
  inUnits = termsAreUnits,
): Variance {
  if (spec.type === 'classical')
    return {
      variance: sandwich(jacobian, bread),
      label: 'Classical',
      description: 'Classical standard errors, from the observed information.',
      spec,
    };
  const outer = multiply(jacobian, bread);
  const factorFor = (count: number): number => (spec.adjust === 'none' ? 1 : count / (count - 1));
  if (spec.type === 'robust' && !inUnits) {
    const description = withSettings`Robust standard errors, ${spec.adjust === 'none' ? 'with no small-sample correction' : 'scaled by n/(n − 1)'}.`;
    return {
      variance: scaled(sandwich(outer, crossProduct(scores())), factorFor(sample.size)),
      label: 'Robust',
      description,
      spec,
    };
  }
  const clusters = clustersBy(dataset, sample, spec.by);
  if (inUnits) requireWholeUnits(sample, clusters);
  const firstRows = termsAreUnits ? runStarts(sample.units)?.subarray(0, -1) : undefined;
  const ofTerms = clusters.map((grouping) =>
    firstRows ? compact(gatherCodes(grouping.codes, firstRows), grouping.count, grouping.nameOf) : grouping,
  );
  const described = describeClusters(
    clusters,
    spec.adjust === 'none' ? 'with no small-sample correction' : 'scaled by G/(G − 1)',
  );
  const variance = scaled(
    sandwich(outer, clusteredMeat(scores, bread.length, ofTerms)),
    factorFor(Math.min(...clusters.map(({ count }) => count))),
  );
  const mended = clusters.length > 1 ? withoutNegativeEigenvalues(variance) : undefined;
  return {
    ...described,
    variance: mended?.matrix ?? variance,
    warnings: [...(described.warnings ?? []), ...(mended ? [mended.warning] : [])],
    spec,
  };
}
