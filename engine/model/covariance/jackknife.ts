// The estimates without each group of rows, with the effects fitted again (MacKinnon, Nielsen and Webb 2023).
// In the regression's orthonormal basis B, the rows that remain have normal equations A d = r for the change d.
import { enforceLimit, LIMITS } from '../../base/limits.ts';
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { isNestedIn, restrict, rowsByLevel, type Grouping } from '../../data/grouping.ts';
import { rowsWhere } from '../../data/table.ts';
import { symmetricEigen } from '../../numerics/algebra/eigen.ts';
import {
  added,
  identity,
  inner,
  multiplyVector,
  scaled,
  transpose,
  type Matrix,
} from '../../numerics/algebra/matrix.ts';
import { crossProduct, dot, gather, product, sum } from '../../numerics/algebra/vectors.ts';
import { Absorber, type EffectSet } from '../absorbing/absorber.ts';
import { EffectBasis } from '../absorbing/effect-basis.ts';
import { SlopeAbsorber } from '../absorbing/slope-absorber.ts';
import type { Regression } from '../fitting/regression.ts';
import { adjusted, columnsOf } from './cr2.ts';

const SINGULAR_BELOW = 1e-10;
const REMEDY = 'Use fewer groups or fewer terms.';

interface NormalEquations {
  matrix: Matrix;
  right: number[];
}

export interface Omission {
  /** The change of the estimates, in the regression's basis. */
  step: number[];
  /** For each coefficient, whether the other rows fail to identify it. */
  isLost: boolean[];
}

type Equations = (members: Int32Array) => NormalEquations;

/** With E the group's rows of a basis of the effects, A = I − B′(I − EE′)⁺B and r = −B′(I − EE′)⁺e over those rows. */
function byDowndating({ basis, residuals }: Regression, effects?: EffectBasis): Equations {
  const columns = [...basis(), residuals];
  return (members) => {
    const own = columns.map((column) => gather(column, members));
    const images = effects?.rank ? adjusted(columnsOf(Array.from(members, (row) => effects.rowOf(row))), own) : own;
    const [regressors, errors] = [images.slice(0, -1), images[images.length - 1]];
    return {
      matrix: added(identity(regressors.length), crossProduct(regressors), -1),
      right: regressors.map((column) => -dot(column, errors)),
    };
  };
}

/** Absorbs the effects again over the other rows. */
function byRefitting({ basis, residuals, nobs }: Regression, absorber: Absorber): Equations {
  const roots = absorber.weights?.map(Math.sqrt);
  const columns = [...basis(), residuals].map((column) =>
    roots ? column.map((value, i) => value / roots[i]) : column,
  );
  const slopeSets = absorber instanceof SlopeAbsorber ? absorber.slopes : [];
  return (members) => {
    const isOut = new Uint8Array(nobs);
    for (const row of members) isOut[row] = 1;
    const rest = rowsWhere(nobs, (row) => !isOut[row]);
    const sets = absorber.sets.map((set) => ({ ...set, grouping: restrict(set.grouping, rest) }));
    const slopes = slopeSets.map((set) => ({
      ...set,
      grouping: restrict(set.grouping, rest),
      values: gather(set.values, rest),
    }));
    const weights = absorber.weights && gather(absorber.weights, rest);
    const again = slopes.length > 0 ? new SlopeAbsorber(sets, slopes, weights) : new Absorber(sets, weights);
    const scales = roots && gather(roots, rest);
    const net = columns
      .map((column) => again.residualise(gather(column, rest)))
      .map((column) => (scales ? product(column, scales) : column));
    const [regressors, errors] = [net.slice(0, -1), net[net.length - 1]];
    return { matrix: crossProduct(regressors), right: regressors.map((column) => dot(column, errors)) };
  };
}

/** Chooses the cheapest way. `order` has the rows in the order in which the basis of the effects is quickest to read. */
function equationsFor(regression: Regression, groups: Grouping): { equations: Equations; order?: Int32Array } {
  const { absorber, nobs, regressors } = regression;
  const isNested = ({ grouping }: EffectSet): boolean => isNestedIn(grouping, groups);
  if (!absorber || [...absorber.sets, ...absorber.slopes].every(isNested))
    return { equations: byDowndating(regression) };

  const sets = absorber.sets.toSorted((a, b) => b.grouping.count - a.grouping.count);
  const nested = sets.find(isNested)?.grouping;
  const others = sets.map(({ grouping }) => grouping).filter((grouping) => grouping !== nested);
  const width = sum(others.map(({ count }) => count));
  const canDowndate = absorber.slopes.length === 0 && width <= LIMITS.denseLevels.most;
  const downdateSteps = canDowndate
    ? sum(Float64Array.from(groups.sizes, (size) => 10 * size * width * Math.min(size, width)))
    : Infinity;
  const refitSteps = 50 * groups.count * nobs * (regressors.length + 1);
  enforceLimit('covarianceSteps', Math.min(downdateSteps, refitSteps), 'Leaving out each group', REMEDY);
  if (refitSteps < downdateSteps) return { equations: byRefitting(regression, absorber) };
  return {
    equations: byDowndating(regression, new EffectBasis(nested, others, absorber.weights, REMEDY)),
    order: nested && rowsByLevel(nested).rows,
  };
}

/** A coefficient is lost if it moves along a direction that the other rows say nothing about. */
function solved({ matrix, right }: NormalEquations, root: Matrix): Omission {
  const { values, vectors } = symmetricEigen(matrix);
  const blind = vectors.filter((_, i) => values[i] < SINGULAR_BELOW);
  const lengths = vectors.map((vector, i) => (values[i] < SINGULAR_BELOW ? 0 : inner(vector, right) / values[i]));
  return {
    step: multiplyVector(transpose(vectors), lengths),
    isLost: root.map((row) => blind.some((vector) => inner(row, vector) ** 2 > 1e-12 * inner(row, row))),
  };
}

/** One for each group, in order. */
export function omissions(regression: Regression, groups: Grouping): Omission[] {
  enforceLimit(
    'covarianceSteps',
    20 * groups.count * regression.regressors.length ** 3,
    'Leaving out each group',
    REMEDY,
  );
  const { equations, order } = equationsFor(regression, groups);
  const { starts, rows } = rowsByLevel(groups, order);
  const stride = Math.ceil(groups.count / 100);
  return Array.from({ length: groups.count }, (_, group) => {
    if (group % stride === 0) reportProgress('Leaving out each group', group / groups.count);
    return solved(equations(rows.subarray(starts[group], starts[group + 1])), regression.root);
  });
}

/** CR3: (G − 1)/G Σ (b₍g₎ − b)(b₍g₎ − b)′, in the regression's basis. `name` is that of the clusters' column. */
export function jackknifeMiddle(regression: Regression, clusters: Grouping, name: string): Matrix {
  const context = {
    field: 'vcov.adjust',
    remedies: [{ label: 'Use the usual correction', set: { 'vcov.adjust': 'stata' } }],
  };
  if (regression.span)
    throw new Refusal(
      'invalid-option',
      'CR3 is not available with endogenous regressors. Choose another correction.',
      context,
    );
  const all = omissions(regression, clusters);
  const vital = all.findIndex(({ isLost }) => isLost.includes(true));
  if (vital >= 0) {
    const lost = regression.regressors.filter((_, j) => all[vital].isLost[j]).map((regressor) => `"${regressor.name}"`);
    const message = `Without the cluster ${name}=${clusters.nameOf(vital)}, ${listed(lost, 3)} cannot be identified, so there are no CR3 errors. Remove or absorb such terms, or choose another correction.`;
    throw new Refusal('not-identified', message, context);
  }
  const steps = regression.regressors.map((_, j) => Float64Array.from(all, ({ step }) => step[j]));
  return scaled(crossProduct(steps), (clusters.count - 1) / clusters.count);
}
