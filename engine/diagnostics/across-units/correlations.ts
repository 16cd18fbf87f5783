// Sums over the correlations of all pairs of units, without ever holding those correlations.
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { grouped } from '../../base/wording.ts';
import { demean, groupSums } from '../../data/group-means.ts';
import { rowsByLevel, type Grouping } from '../../data/grouping.ts';
import { isBalanced, type Sample } from '../../data/sample.ts';
import { rowsWhere } from '../../data/table.ts';
import { tallCrossProducts, readerOf } from '../../numerics/passes/blocks.ts';
import { zeros, type Matrix } from '../../numerics/algebra/matrix.ts';
import { addScaled, crossProduct, sum, sumOfSquares } from '../../numerics/algebra/vectors.ts';

/** In an unbalanced panel, where each pair has to be visited. */
const MOST_PAIRS = 50_000_000;
/** Up to this many products, a balanced panel's pairs are visited too, for the mean absolute correlation. */
const QUICK_PRODUCTS = 3e8;
const FEWEST_PERIODS = 3;
/** The kernels correlate this many units with as many others at a time. */
const TILE_UNITS = 512;
const STAGE = 'Correlating units';

export interface Series {
  sample: Sample;
  values: Float64Array;
  /** The size, per row, of what is only rounding error. */
  noise: number;
}

/** Sums over the pairs of units that are kept, by their number of common periods and by their groups. */
export class Correlations {
  readonly counts: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** Unknown if the pairs were not visited. */
  absolute: number | undefined = 0;
  /** A pair of groups a and b is split between [a][b] and [b][a]. */
  readonly groupCounts: Matrix;
  readonly groupSums: Matrix;

  /** `groups` divides the units. */
  constructor(
    periods: number,
    readonly groups: Grouping,
  ) {
    [this.counts, this.sums, this.squares] = [0, 1, 2].map(() => new Float64Array(periods + 1));
    [this.groupCounts, this.groupSums] = [zeros(groups.count), zeros(groups.count)];
  }

  add(first: number, second: number, common: number, r: number): void {
    this.counts[common]++;
    this.sums[common] += r;
    this.squares[common] += r * r;
    this.absolute = (this.absolute ?? 0) + Math.abs(r);
    const { codes } = this.groups;
    this.groupCounts[codes[first]][codes[second]]++;
    this.groupSums[codes[first]][codes[second]] += r;
  }

  /** As `add`, for one unit with each of the first `others`. */
  addRow(unit: number, others: number[], common: number, correlations: Float64Array): void {
    if (this.groups.count > 1) return correlations.forEach((r, j) => this.add(unit, others[j], common, r));
    let [total, squares, absolute] = [0, 0, 0];
    for (let j = 0; j < correlations.length; j++) {
      total += correlations[j];
      squares += correlations[j] * correlations[j];
      absolute += Math.abs(correlations[j]);
    }
    this.counts[common] += correlations.length;
    this.sums[common] += total;
    this.squares[common] += squares;
    this.absolute = (this.absolute ?? 0) + absolute;
    this.groupCounts[0][0] += correlations.length;
    this.groupSums[0][0] += total;
  }
}

function varies(squares: number, count: number, level: number, noise: number): boolean {
  return squares > count * (noise + 1e-12 * Math.abs(level)) ** 2;
}

/** Adds the pairs of `unit` with all later units. `own` has its values by period, and NaN elsewhere. */
function addLaterUnits(
  { sample, values, noise }: Series,
  starts: Int32Array,
  unit: number,
  own: Float64Array,
  into: Correlations,
): void {
  const { codes } = sample.periods;
  for (let other = unit + 1; other < sample.units.count; other++) {
    let [count, originX, originY, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = starts[other]; i < starts[other + 1]; i++) {
      const value = own[codes[i]];
      if (Number.isNaN(value)) continue;
      // Measuring from the first common period keeps the digits of offset data.
      if (count++ === 0) {
        originX = value;
        originY = values[i];
      }
      const dx = value - originX;
      const dy = values[i] - originY;
      x += dx;
      y += dy;
      xx += dx * dx;
      yy += dy * dy;
      xy += dx * dy;
    }
    xx -= (x * x) / count;
    yy -= (y * y) / count;
    if (count >= FEWEST_PERIODS && varies(xx, count, originX, noise) && varies(yy, count, originY, noise))
      into.add(unit, other, count, (xy - (x * y) / count) / Math.sqrt(xx) / Math.sqrt(yy));
  }
}

export function pairByPair(series: Series, groups: Grouping): Correlations {
  const { units, periods } = series.sample;
  const pairs = (units.count * (units.count - 1)) / 2;
  if (pairs > MOST_PAIRS) {
    const message = `The panel is unbalanced, and its ${grouped(pairs)} pairs of units are past the limit of ${grouped(MOST_PAIRS)}. Keep the balanced part, which has no limit, or filter the units.`;
    throw new Refusal('limit', message);
  }
  const result = new Correlations(periods.count, groups);
  const { starts } = rowsByLevel(units);
  const own = new Float64Array(periods.count);
  for (let unit = 0; unit < units.count; unit++) {
    if (unit % 64 === 63) reportProgress(STAGE, 1 - (1 - unit / units.count) ** 2);
    own.fill(NaN);
    for (let i = starts[unit]; i < starts[unit + 1]; i++) own[periods.codes[i]] = series.values[i];
    addLaterUnits(series, starts, unit, own, result);
  }
  return result;
}

/** Each unit's series with mean 0 and length 1, so that correlations are inner products, and the units that vary. */
function standardised({ sample: { units, periods }, values, noise }: Series): {
  scores: Float64Array;
  kept: Int32Array;
} {
  const deviations = demean(values, units);
  const squares = groupSums(deviations, units, deviations);
  const { count } = periods;
  return {
    scores: deviations.map((deviation, i) => deviation / Math.sqrt(squares[units.codes[i]])),
    kept: rowsWhere(
      units.count,
      (unit) => count >= FEWEST_PERIODS && varies(squares[unit], count, values[unit * count], noise),
    ),
  };
}

/** For a balanced panel. Z'Z has the Frobenius norm of the correlation matrix ZZ', and is only T x T. */
export function fromTotals(series: Series, groups: Grouping): Correlations {
  const { count } = series.sample.periods;
  const { scores, kept } = standardised(series);
  reportProgress(STAGE);
  const result = new Correlations(count, groups);
  const columns = Array.from({ length: count }, (_, t) =>
    new Float64Array(kept.length).map((_, i) => scores[kept[i] * count + t]),
  );
  const totals = Array.from({ length: groups.count }, () => new Float64Array(count));
  const members = new Float64Array(groups.count);
  for (const unit of kept) {
    addScaled(totals[groups.codes[unit]], 1, scores.subarray(unit * count, (unit + 1) * count));
    members[groups.codes[unit]]++;
  }
  crossProduct(totals).forEach((row, a) =>
    row.forEach((total, b) => {
      const selves = a === b ? members[a] : 0;
      result.groupSums[a][b] = (total - selves) / 2;
      result.groupCounts[a][b] = (members[a] * members[b] - selves) / 2;
    }),
  );
  result.counts[count] = sum(result.groupCounts.flat());
  result.sums[count] = sum(result.groupSums.flat());
  result.squares[count] = (sumOfSquares(Float64Array.from(crossProduct(columns).flat())) - kept.length) / 2;
  result.absolute = undefined;
  return result;
}

function byInnerProducts(series: Series, groups: Grouping): Correlations {
  const { count } = series.sample.periods;
  const { scores, kept } = standardised(series);
  const result = new Correlations(count, groups);
  const tiles = Array.from({ length: Math.ceil(kept.length / TILE_UNITS) }, (_, tile) =>
    Array.from(kept.subarray(tile * TILE_UNITS, (tile + 1) * TILE_UNITS)),
  );
  const seriesOf = (units: number[]): Float64Array[] =>
    units.map((unit) => scores.subarray(unit * count, (unit + 1) * count));
  const columns = tiles.map(seriesOf);
  tiles.forEach((later, a) => {
    reportProgress(STAGE, (a / tiles.length) ** 2);
    tiles.slice(0, a + 1).forEach((earlier, b) => {
      const products = tallCrossProducts(count, readerOf([...columns[a], ...columns[b]]), later.length, earlier.length);
      products.forEach((row, i) => result.addRow(later[i], earlier, count, a === b ? row.subarray(0, i) : row));
    });
  });
  return result;
}

export function correlationsOf(series: Series, groups: Grouping): Correlations {
  const { size, units, periods } = series.sample;
  if (!isBalanced(series.sample)) return pairByPair(series, groups);
  const visit = units.count <= periods.count || (size * units.count) / 2 <= QUICK_PRODUCTS;
  return (visit ? byInnerProducts : fromTotals)(series, groups);
}
