// A balanced panel with one row for each unit: its regressors at all periods, on which Chamberlain's approach projects.
import { Refusal } from '../../base/refusal.ts';
import { counted, grouped } from '../../base/wording.ts';
import { demean } from '../../data/group-means.ts';
import { isBalanced, type Sample } from '../../data/sample.ts';
import { withinRegression } from '../../estimators/linear/within.ts';
import type { Design } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import type { Variable } from '../../model/design/terms.ts';
import { leastSquares } from '../../numerics/algebra/least-squares.ts';
import { withResiduals } from '../refits.ts';
import { variesWithin } from '../variation.ts';
import type { Matrix } from '../../numerics/algebra/matrix.ts';

const MOST_COLUMNS = 1_000;

export interface Histories {
  /** Orthonormal columns, with an entry for each unit, that span the centred regressors of all periods. */
  basis: Float64Array[];
  /** The basis is those regressors times this. */
  root: Matrix;
  /** Each of those regressors, with its period unless it is constant over time. */
  columns: { name: string; period?: string }[];
  /** The regressors whose slopes the model identifies. */
  slopes: Variable[];
  /** The number of restrictions that fixed effects put on the projections. */
  df: number;
}

export const STRICT_EXOGENEITY = {
  hypothesis:
    'The fixed-effects model holds: slopes are constant, and other periods’ regressors matter only through the unit effect.',
  verdicts: {
    rejected:
      'Even fixed effects are in doubt. Look for omitted lags, feedback from the outcome, or slopes that change over time.',
    retained: 'There is no evidence against the fixed-effects model.',
  },
};

/** A vector over a balanced sample, as one column for each period. */
export function byPeriod(values: Float64Array, { units, periods }: Sample): Float64Array[] {
  return Array.from({ length: periods.count }, (_, period) =>
    new Float64Array(units.count).map((_, unit) => values[unit * periods.count + period]),
  );
}

export function centredByPeriod(values: Float64Array, sample: Sample): Float64Array[] {
  return byPeriod(demean(values, sample.periods), sample);
}

export function historiesOf(design: Design): Histories {
  const { sample } = design;
  const { units, periods } = sample;
  if (!isBalanced(sample)) {
    const message =
      'This test needs a balanced panel, with every unit in every period. Keep the balanced part, or use the Mundlak test.';
    throw new Refusal('unbalanced', message);
  }
  if (periods.count < 2) throw new Refusal('too-few-periods', 'There are too few periods: the test needs two or more.');
  // What is the same for all units vanishes on centring.
  const regressors = design.regressors.filter((regressor) => variesWithin(regressor, periods));
  const lengths = regressors.map((regressor) => (variesWithin(regressor, units) ? periods.count : 1));
  const width = lengths.reduce((total, length) => total + length, 0);
  if (units.count <= width + 1) {
    const message = `There are too few units: ${grouped(units.count)} for ${counted(width, 'regressor')}, counting each period’s apart. Use fewer periods or regressors, or the Mundlak test.`;
    throw new Refusal('too-few-units', message);
  }
  if (width > MOST_COLUMNS) {
    const message = `The test is past the limit of ${grouped(MOST_COLUMNS)} regressors, counting each period’s apart. Use fewer periods or regressors.`;
    throw new Refusal('limit', message);
  }
  const columns = regressors.flatMap(({ values, noise }, j) =>
    centredByPeriod(values, sample)
      .slice(0, lengths[j])
      .map((column) => ({ values: column, noise })),
  );
  const solution = leastSquares(new Float64Array(units.count), columns);
  const basis = solution.basis();
  const names = regressors.flatMap(({ name }, j) =>
    Array.from({ length: lengths[j] }, (_, t) => ({ name, period: lengths[j] > 1 ? periods.nameOf(t) : undefined })),
  );
  const slopes = withResiduals(withinRegression(design, indexEffects(sample, 'twoway'))).regressors;
  const df = (periods.count - 1) * basis.length - slopes.length;
  if (df < 1)
    throw new Refusal('nothing-to-test', 'No regressor differs between units in a way that leaves something to test.');
  return { basis, root: solution.root, columns: solution.kept.map((j) => names[j]), slopes, df };
}
