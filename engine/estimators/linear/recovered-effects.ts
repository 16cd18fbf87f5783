// The fixed effects as linear functions of the dummy-variable regression, with its classical errors.
import { Refusal } from '../../base/refusal.ts';
import { groupMasses } from '../../data/group-means.ts';
import { connectedComponents } from '../../data/grouping.ts';
import type { Absorber } from '../../model/absorbing/absorber.ts';
import type { Design } from '../../model/design/design.ts';
import { EffectBasis } from '../../model/absorbing/effect-basis.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { inner, multiplyVector, transpose } from '../../numerics/algebra/matrix.ts';
import { addScaled, difference, dot, sum, sumOfSquares } from '../../numerics/algebra/vectors.ts';
import type { Findings } from '../../model/declaring/findings.ts';

export type Normalisation = 'level' | 'deviation' | 'first';

/** What is taken from each effect of a set: a weighted sum of the effects of the set `set`. */
interface Reference {
  set: number;
  weights: Float64Array;
}

const TITLES = {
  level: 'as intercepts',
  deviation: 'as deviations from their mean',
  first: 'as differences from the first',
};

function referenceOf({ sets, weights }: Absorber, set: number, kind: Normalisation): Reference {
  const onFirst = (of: number, weight: number): Reference => ({
    set: of,
    weights: new Float64Array(sets[of].grouping.count).fill(weight, 0, 1),
  });
  // With two sets, the first period's effect is 0, and the units carry the constant.
  if (kind === 'level' && set === 0) return sets.length === 1 ? onFirst(0, 0) : onFirst(1, -1);
  if (kind !== 'deviation') return onFirst(set, 1);
  const masses = groupMasses(sets[set].grouping, weights);
  const total = sum(masses);
  return { set, weights: masses.map((mass) => mass / total) };
}

/** For each level, the variance of its effect less the reference, per unit of error variance and at known slopes. */
function ownVariances(
  basis: EffectBasis,
  isFirst: (set: number) => boolean,
  set: number,
  count: number,
  reference: Reference,
): Float64Array {
  const coordinates = (of: number, level: number): Float64Array =>
    isFirst(of) ? basis.meanOf(level).map((value) => -value) : basis.levelOf(0, level);
  const offset = new Float64Array(basis.rank);
  reference.weights.forEach(
    (weight, level) => weight !== 0 && addScaled(offset, weight, coordinates(reference.set, level)),
  );
  const onFirstSet = isFirst(reference.set) ? reference.weights : new Float64Array(basis.masses.length);
  const shared = sum(onFirstSet.map((weight, level) => weight ** 2 / basis.masses[level]));
  return Float64Array.from({ length: count }, (_, level) => {
    const own = isFirst(set) ? (1 - 2 * onFirstSet[level]) / basis.masses[level] : 0;
    return shared + own + sumOfSquares(difference(coordinates(set, level), offset));
  });
}

export function recoverEffects(
  design: Design,
  regression: Regression,
  absorber: Absorber,
  kind: Normalisation,
): Findings {
  const groupings = absorber.sets.map(({ grouping }) => grouping);
  if (groupings.length === 2 && connectedComponents(groupings[0], groupings[1]) > 1) {
    const message =
      'The effects are not identified: the panel falls into parts that share no period. Keep one part, or do without the effects.';
    throw new Refusal('not-identified', message, { field: 'fixedEffects' });
  }
  const [largest, ...others] = groupings.toSorted((a, b) => b.count - a.count);
  const basis = new EffectBasis(largest, others, design.weights, 'Do without "fixedEffects".');
  const kept = design.regressors.filter(({ name }) =>
    regression.regressors.some((regressor) => regressor.name === name),
  );
  const effectsOfColumns = [design.outcome, ...kept].map(({ values }) => absorber.effects(values));
  const rootRows = transpose(regression.root);
  const variance = regression.rss / regression.dfResidual;

  const tables = absorber.sets.map(({ name, grouping }, set) => {
    const reference = referenceOf(absorber, set, kind);
    const offsets = effectsOfColumns.map((effects) => dot(effects[reference.set], reference.weights));
    const variances = ownVariances(basis, (of) => groupings[of] === largest, set, grouping.count, reference);
    const rows = Array.from(variances, (own, level): [string, number, number] => {
      const [outcome, ...regressors] = effectsOfColumns.map((effects, j) => effects[set][level] - offsets[j]);
      const ofSlopes = multiplyVector(rootRows, regressors);
      return [
        grouping.nameOf(level),
        outcome - inner(regressors, regression.coefficients),
        Math.sqrt(variance * Math.max(0, own + inner(ofSlopes, ofSlopes))),
      ];
    });
    return { name, rows };
  });
  const byLevel = (rows: [string, number, number][]): Record<string, { estimate: number; stdError: number }> =>
    Object.fromEntries(rows.map(([level, estimate, stdError]) => [level, { estimate, stdError }]));
  return {
    fixedEffects: Object.fromEntries(tables.map(({ name, rows }) => [name, byLevel(rows)])),
    details: tables.map(({ name, rows }) => (titleOf) => ({
      title: `Effects of ${titleOf(name)}, ${TITLES[kind]}`,
      header: [titleOf(name), 'Effect', 'Std. error'],
      rows,
      note: 'The errors are classical: a level’s residuals sum to zero, so they cannot reveal the error in its effect.',
    })),
  };
}
