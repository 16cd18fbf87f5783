// Which units have a regression of their own, and what is said about the others.
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { startsOf } from '../../data/grouping.ts';
import { sampleOf, type Sample } from '../../data/sample.ts';
import type { Variable } from '../../model/terms.ts';
import { leastSquares, type LeastSquares } from '../../numerics/least-squares.ts';
import { scaled, transpose, type Matrix } from '../../numerics/matrix.ts';
import { crossProduct, mean } from '../../numerics/vectors.ts';

/** Why a unit has none: the names of its collinear columns or, if there are none, too few rows. */
export class Unusable {
  constructor(readonly collinear: string[] = []) {}
}

export interface Tried<Result> {
  unit: string;
  result: Result | Unusable;
}

/** The name that most units lack. Among equals, the first. */
function mostOftenCollinear(failures: Unusable[]): string | undefined {
  const counts = new Map<string, number>();
  for (const name of failures.flatMap(({ collinear }) => collinear)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** `need` says how long a unit must be: "12 consecutive periods". */
export function keptUnits<Result>(tried: Tried<Result>[], need: string): { kept: Result[]; warnings: string[] } {
  const kept = tried.flatMap(({ result }) => (result instanceof Unusable ? [] : [result]));
  const failures = tried.flatMap(({ result }) => (result instanceof Unusable ? [result] : []));
  const culprit = mostOftenCollinear(failures);
  if (tried.length === 1)
    throw new Refusal(
      'too-few-units',
      'There is only one unit with enough periods, and this needs two or more. Widen the filter, as the series of the others are missing or too short.',
    );
  if (kept.length < 2 && culprit !== undefined) {
    const message = `Fewer than two units can be used, as ${culprit} is constant or collinear with other terms within the units. Remove it.`;
    throw new Refusal('no-variation', message, { field: 'formula' });
  }
  if (kept.length < 2) {
    const message = `The series are too short: there are too few periods. Fewer than two units have ${need}. Use fewer lags or regressors, or a longer panel.`;
    throw new Refusal('too-few-periods', message);
  }
  const leftOut = (isCollinear: boolean, reason: string): string[] => {
    const units = tried.filter(
      ({ result }) => result instanceof Unusable && result.collinear.length > 0 === isCollinear,
    );
    const names = units.map(({ unit }) => unit);
    return names.length > 0 ? [`${counted(names.length, 'unit')} left out, ${reason}: ${listed(names)}.`] : [];
  };
  return {
    kept,
    warnings: [
      ...leftOut(false, `for lack of ${need}`),
      ...leftOut(true, `as a term (${culprit}) is constant or collinear there`),
    ],
  };
}

/** Least squares that needs every column, and leaves a residual. */
export function fullRegression(outcome: Variable, columns: readonly Variable[]): LeastSquares | Unusable {
  const solution = leastSquares(outcome.values, columns);
  const lost = columns.filter((_, j) => !solution.kept.includes(j));
  // A term of the formula is named before a column that was made from it.
  const named = lost.some(({ source }) => source) ? lost.filter(({ source }) => source) : lost;
  if (lost.length > 0) return new Unusable(named.map(({ name }) => name));
  return solution.rss > 1e-6 * outcome.noise ** 2 * outcome.values.length ? solution : new Unusable([outcome.name]);
}

/** The rows of the table of each unit of a sample. */
export function rowsByUnit({ rows, units }: Sample): { unit: string; rows: Int32Array }[] {
  const starts = startsOf(units);
  return Array.from(units.sizes, (size, level) => ({
    unit: units.nameOf(level),
    rows: rows.subarray(starts[level], starts[level] + size),
  }));
}

export function sampleOfUnits({ panel }: Sample, units: { rows: Int32Array }[]): Sample {
  return sampleOf(panel, Int32Array.from(units.flatMap(({ rows }) => [...rows])));
}

/** The mean of the units' vectors, and its variance from their dispersion (Pesaran and Smith 1995). */
export function meanGroupOf(vectors: number[][]): { estimates: number[]; variance: Matrix } {
  const count = vectors.length;
  const columns = transpose(vectors).map((column) => Float64Array.from(column));
  const estimates = columns.map(mean);
  const deviations = columns.map((column, j) => column.map((value) => value - estimates[j]));
  return { estimates, variance: scaled(crossProduct(deviations), 1 / (count * (count - 1))) };
}
