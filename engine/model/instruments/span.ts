// The space that instruments span, as an orthonormal basis.
import { demean, groupMeans, groupSums, subtractByLevel } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import { leastSquares, type Predictor } from '../../numerics/algebra/least-squares.ts';
import { combine, difference, dot, product } from '../../numerics/algebra/vectors.ts';

/** Columns that are constant within units, kept as one value a unit. */
interface UnitColumns {
  units: Grouping;
  columns: Float64Array[];
}

export class Span {
  readonly rank: number;

  constructor(
    readonly byRow: Float64Array[],
    /** If there are any, the columns `byRow` sum to zero in each unit. */
    readonly byUnit?: UnitColumns,
  ) {
    this.rank = byRow.length + (byUnit?.columns.length ?? 0);
  }

  /** The products of `values` with each column of the basis. */
  coordinates(values: Float64Array): number[] {
    const own = this.byRow.map((column) => dot(column, values));
    if (!this.byUnit) return own;
    const sums = groupSums(values, this.byUnit.units);
    return [...own, ...this.byUnit.columns.map((column) => dot(column, sums))];
  }

  /** Those products, summed within each of the sample's `units`. */
  unitMoments(values: Float64Array, units: Grouping): Float64Array[] {
    const sums = groupSums(values, units);
    return [
      ...this.byRow.map((column) => groupSums(column, units, values)),
      ...(this.byUnit?.columns ?? []).map((column) => product(column, sums)),
    ];
  }

  /** What the span leaves of `values`. The second pass removes the rounding error of the first. */
  unexplained(values: Float64Array): Float64Array {
    return this.subtractProjection(this.subtractProjection(values));
  }

  private subtractProjection(values: Float64Array): Float64Array {
    const weights = this.coordinates(values);
    const rest = difference(values, combine(this.byRow, weights, values.length));
    if (!this.byUnit) return rest;
    const { units, columns } = this.byUnit;
    return subtractByLevel(rest, units, combine(columns, weights.slice(this.byRow.length), units.count), rest);
  }
}

function basisOf(columns: readonly Predictor[]): Float64Array[] {
  return columns.length > 0 ? leastSquares(new Float64Array(columns[0].values.length), columns).basis() : [];
}

export function spanOf(instruments: readonly Predictor[]): Span {
  return new Span(basisOf(instruments));
}

export function unitMeansOf(column: Predictor, units: Grouping): Predictor {
  return { ...column, values: groupMeans(column.values, units) };
}

/** Spans the deviations of `varying` from their unit means, and `constant`, whose columns have one value a unit. */
export function splitSpan(varying: readonly Predictor[], constant: readonly Predictor[], units: Grouping): Span {
  const deviations = varying.map(({ values, noise }) => ({ values: demean(values, units), noise }));
  const roots = Float64Array.from(units.sizes, Math.sqrt);
  const weighted = basisOf(constant.map((column) => ({ ...column, values: product(column.values, roots) })));
  const columns = weighted.map((column) => column.map((value, unit) => value / roots[unit]));
  return new Span(basisOf(deviations), { units, columns });
}
