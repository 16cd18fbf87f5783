import { invertPositive, multiplyVector } from '../algebra/matrix.ts';
import { combine, crossProduct, dot, product } from '../algebra/vectors.ts';

/**
 * Minimises the sum of `above` times each positive residual and `below` times each negative one. It follows the central
 * path of the dual problem: maximise y'a with X'a = 0 and -below <= a <= above. Nothing if it does not converge.
 */
export function leastAbsolute(
  outcome: Float64Array,
  columns: Float64Array[],
  above: Float64Array,
  below: Float64Array,
): number[] | undefined {
  const { length } = outcome;
  const size = Math.sqrt(dot(outcome, outcome) / length) || 1;
  const [low, high] = [above.map((cost, i) => (cost + below[i]) / 2), above.map((cost, i) => (cost + below[i]) / 2)];
  const [positive, negative] = [outcome.map((y) => Math.max(y, 0) + size), outcome.map((y) => Math.max(-y, 0) + size)];
  let estimates = columns.map(() => 0);
  const gapOf = (): number => dot(low, negative) + dot(high, positive);
  const initial = gapOf();
  for (let iteration = 0, feasible = 1, shrink = 0.2; iteration < 200; iteration++) {
    const gap = gapOf();
    if (gap < 1e-12 * initial && feasible < 1e-10) return estimates;
    const target = (shrink * gap) / (2 * length);
    const residuals = combine([outcome, ...columns], [1, ...estimates.map((b) => -b)], length);
    const weights = low.map((room, i) => 1 / (negative[i] / room + positive[i] / high[i]));
    const pulls = residuals.map((residual, i) => residual + target / low[i] - target / high[i]);
    const inverse = invertPositive(
      crossProduct(
        columns.map((column) => product(column, weights)),
        columns,
      ),
    );
    if (!inverse) return gap < 1e-8 * initial ? estimates : undefined;
    const right = pulls.map((pull, i) => weights[i] * pull + low[i] - below[i]);
    const change = multiplyVector(
      inverse,
      columns.map((column) => dot(column, right)),
    );
    const moves = product(combine([pulls, ...columns], [1, ...change.map((b) => -b)], length), weights);
    const negativeMoves = moves.map((move, i) => (target - negative[i] * move) / low[i] - negative[i]);
    const positiveMoves = moves.map((move, i) => (target + positive[i] * move) / high[i] - positive[i]);
    let steepest = 0;
    for (let i = 0; i < length; i++)
      steepest = Math.max(
        steepest,
        -moves[i] / low[i],
        moves[i] / high[i],
        -negativeMoves[i] / negative[i],
        -positiveMoves[i] / positive[i],
      );
    const share = Math.min(1, 0.99 / steepest);
    for (let i = 0; i < length; i++) {
      low[i] += share * moves[i];
      high[i] -= share * moves[i];
      negative[i] += share * negativeMoves[i];
      positive[i] += share * positiveMoves[i];
    }
    estimates = estimates.map((b, j) => b + share * change[j]);
    feasible *= 1 - share;
    shrink = Math.min(0.5, Math.max(0.03, (1 - share) ** 2));
  }
  return undefined;
}
