// The weights w ≥ 0 with sum 1 that minimise |Aw|² + ρ|w|², by an active-set method after Lawson and Hanson.
// A′A is never formed: it would be as wide as there are weights, and a tiny ρ would be lost in its rounding.
import { Refusal } from '../../base/refusal.ts';
import { GramSchmidt } from '../algebra/gram-schmidt.ts';
import { combine, difference, dot, sum } from '../algebra/vectors.ts';

/** The minimum over weights of any sign on some columns. */
interface Relaxed {
  weights: number[];
  /** How much the minimum would gain from a further column: positive if at all. */
  pull(column: Float64Array): number;
}

/** With no more columns than rows: least squares in the weights that move from the first column to each other one. */
function relaxedByColumns([first, ...others]: Float64Array[], ridge: number): Relaxed {
  const [rows, root] = [first.length, Math.sqrt(ridge)];
  const stacked = (top: Float64Array, own?: number): Float64Array => {
    const column = new Float64Array(rows + 1 + others.length);
    column.set(top);
    column[rows] = -root;
    if (own !== undefined) column[rows + 1 + own] = root;
    return column;
  };
  const work = new GramSchmidt().start(rows + 1 + others.length);
  others.forEach((column, j) => work.add(stacked(difference(column, first), j)));
  work.add(stacked(first.map((value) => -value)));
  const [moved, rest] = [work.coefficients(), work.residuals()];
  const weights = [1 - sum(moved), ...moved];
  // What is left of the target begins with −Aw.
  const level = ridge * weights[0] - dot(first, rest);
  return { weights, pull: (column) => level + dot(column, rest) };
}

/** With more columns than rows: wⱼ = 1/s − (aⱼ − ā)′z, where (BB′ + ρI) z = ā and B holds the s columns less their mean ā. */
function relaxedByRows(columns: Float64Array[], ridge: number): Relaxed {
  const [rows, count] = [columns[0].length, columns.length];
  const centre = combine(
    columns,
    columns.map(() => 1 / count),
    rows,
  );
  const stacked = Array.from(centre, (middle, i) => {
    const row = new Float64Array(count + rows);
    for (let j = 0; j < count; j++) row[j] = columns[j][i] - middle;
    row[count + i] = Math.sqrt(ridge);
    return row;
  });
  const work = new GramSchmidt().start(count + rows);
  for (const row of stacked) work.add(row);
  const z = Float64Array.from(work.solveNormal(centre));
  const level = 1 / count + dot(centre, z);
  const weights = columns.map((column) => level - dot(column, z));
  const total = sum(weights);
  return { weights: weights.map((weight) => weight / total), pull: (column) => level - dot(column, z) };
}

/** Moves `weights` towards the relaxed minimum on `support`, dropping what reaches zero, until that minimum is feasible. */
function settle(columns: Float64Array[], ridge: number, support: number[], weights: Float64Array): Relaxed {
  for (let kept = support; ;) {
    const relax = kept.length > columns[0].length ? relaxedByRows : relaxedByColumns;
    const relaxed = relax(
      kept.map((j) => columns[j]),
      ridge,
    );
    const room = kept.map((j, k) => {
      const aim = relaxed.weights[k];
      return aim > 0 ? Infinity : weights[j] / (weights[j] - aim || 1);
    });
    const step = room.reduce((least, own) => Math.min(least, own), 1);
    kept.forEach((j, k) => (weights[j] = room[k] <= step ? 0 : (1 - step) * weights[j] + step * relaxed.weights[k]));
    if (room.every((own) => own === Infinity)) return relaxed;
    kept = kept.filter((_, k) => room[k] > step);
  }
}

/** `ridge` must be positive, so that there is one solution. */
export function simplexWeights(columns: Float64Array[], ridge: number): Float64Array {
  const weights = new Float64Array(columns.length);
  const norms = columns.map((column) => dot(column, column));
  let support = [norms.reduce((best, norm, j) => (norm < norms[best] ? j : best), 0)];
  weights[support[0]] = 1;
  for (let round = 0, least = Infinity; round < 100 + 10 * columns.length; round++) {
    const { pull } = settle(columns, ridge, support, weights);
    support = support.filter((j) => weights[j] > 0);
    const residual = combine(
      support.map((j) => columns[j]),
      support.map((j) => weights[j]),
      columns[0].length,
    );
    const value = dot(residual, residual) + ridge * dot(weights, weights);
    const pulls = columns.map((column, j) => (weights[j] > 0 ? 0 : pull(column)));
    const wanted = [...pulls.keys()].filter((j) => pulls[j] > 0).sort((a, b) => pulls[b] - pulls[a]);
    // Every round gains something, unless only rounding error called for it.
    if (wanted.length === 0 || value >= least) return weights;
    least = value;
    // Doubling reaches a wide support in few rounds.
    support = [...support, ...wanted.slice(0, support.length)];
  }
  throw new Refusal(
    'no-convergence',
    'The search for the weights did not converge. Leave out controls that repeat others.',
  );
}
