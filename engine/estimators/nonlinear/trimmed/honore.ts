// Honoré's estimators from trimmed differences between a unit's rows. The outcome is measured from its lower limit.
import { enforceLimit } from '../../../base/limits.ts';
import { groupSums } from '../../../data/group-means.ts';
import type { Grouping } from '../../../data/grouping.ts';
import { rowsWhere } from '../../../data/table.ts';
import { leastAbsolute } from '../../../numerics/absolute-deviations.ts';
import { scaled } from '../../../numerics/matrix.ts';
import { maximise } from '../../../numerics/newton.ts';
import { simplexSearch } from '../../../numerics/simplex.ts';
import { combine, difference, dot, gather, gatherCodes, product, sum } from '../../../numerics/vectors.ts';
import { weightedProducts } from '../likelihoods/likelihood.ts';
import type { NonlinearOptions } from '../options.ts';
import { iterate, weightedFit, type Criterion } from './criterion.ts';

function pairsOf({ sizes, count }: Grouping, all: boolean, width: number): Int32Array[] {
  const total = sum(Float64Array.from(sizes, (size) => (all ? (size * (size - 1)) / 2 : size - 1)));
  enforceLimit('pairCells', total * width, 'The model', 'Use successive pairs.');
  const pairs = [new Int32Array(total), new Int32Array(total)];
  for (let unit = 0, from = 0, filled = 0; unit < count; from += sizes[unit++])
    for (let later = from + 1; later < from + sizes[unit]; later++)
      for (let earlier = all ? from : later - 1; earlier < later; earlier++, filled++)
        [pairs[0][filled], pairs[1][filled]] = [earlier, later];
  return pairs;
}

export function honore(
  outcome: Float64Array,
  levels: Float64Array[],
  grouping: Grouping,
  isTruncated: boolean,
  { loss, pairs }: NonlinearOptions,
): Criterion {
  const [earlier, later] = pairsOf(grouping, pairs === 'all', levels.length + 8);
  const units = gatherCodes(grouping.codes, later);
  const weights = Float64Array.from(units, (unit) => (pairs === 'all' ? 1 / grouping.sizes[unit] : 1));
  const [first, second] = [gather(outcome, earlier), gather(outcome, later)];
  const changes = difference(second, first);
  const columns = levels.map((values) => difference(gather(values, later), gather(values, earlier)));
  const isSquared = loss === 'least-squares';
  const indexAt = (at: number[]): Float64Array => combine(columns, at, changes.length);
  const inside = (index: Float64Array, counts: Float64Array): Float64Array =>
    counts.map((count, p) => (index[p] > -first[p] && index[p] < second[p] ? count : 0));
  const residualsAt = (index: Float64Array): Float64Array =>
    index.map((d, p) => changes[p] - Math.min(second[p], Math.max(-first[p], d)));

  function total(at: number[], counts: Float64Array): number {
    const index = indexAt(at);
    let value = 0;
    for (let p = 0; p < index.length; p++) {
      const clamped = Math.min(second[p], Math.max(-first[p], index[p]));
      const r = changes[p] - clamped;
      const e = changes[p] - index[p];
      if (isTruncated) value += counts[p] * (isSquared ? r * r : Math.abs(r));
      else
        value +=
          counts[p] *
          (isSquared ? r * r + 2 * r * (clamped - index[p]) : (e > 0 ? second[p] : first[p]) > 0 ? Math.abs(e) : 0);
    }
    return value;
  }

  function censored(counts: Float64Array): number[] | undefined {
    if (!isSquared) {
      const used = rowsWhere(counts.length, (p) => counts[p] > 0 && first[p] + second[p] > 0);
      const [above, below] = [second, first].map((values) =>
        gather(
          counts.map((count, p) => (values[p] > 0 ? count : 0)),
          used,
        ),
      );
      return leastAbsolute(
        gather(changes, used),
        columns.map((column) => gather(column, used)),
        above,
        below,
      );
    }
    const ascent = maximise(
      (at) => {
        const index = indexAt(at);
        const residuals = product(residualsAt(index), counts);
        return {
          value: -total(at, counts),
          gradient: columns.map((column) => 2 * dot(column, residuals)),
          information: scaled(weightedProducts(columns, inside(index, counts)), 2),
        };
      },
      weightedFit(columns, changes, counts) ?? columns.map(() => 0),
      { tolerance: 1e-11 },
    );
    return ascent.status === 'converged' ? ascent.at : undefined;
  }

  function truncated(counts: Float64Array, rough?: boolean): number[] | undefined {
    const objective = (at: number[]): number => total(at, counts);
    let at = iterate(
      weightedFit(columns, changes, counts),
      (from) => weightedFit(columns, changes, inside(indexAt(from), counts)),
      objective,
    );
    // Local minima lie close together, so the search starts again with smaller and smaller simplices.
    for (const size of isSquared ? [] : rough ? [0.1] : [0.2, 0.1, 0.05, 0.02, 0.01])
      at &&= simplexSearch(objective, at, size, rough ? 1e-3 : 1e-7).at;
    return at;
  }

  return {
    units,
    objective: (at) => total(at, weights),
    minimise: (counts, rough) => (isTruncated ? truncated : censored)(product(counts, weights), rough),
    sandwich:
      isTruncated || !isSquared
        ? undefined
        : (at) => {
            const index = indexAt(at);
            const residuals = product(residualsAt(index), weights);
            return {
              information: weightedProducts(columns, inside(index, weights)),
              scores: columns.map((column) => groupSums(column, { ...grouping, codes: units }, residuals)),
            };
          },
  };
}
