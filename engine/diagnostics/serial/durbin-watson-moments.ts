// The exact mean and variance of e'Qe / e'e under independent normal errors, where e'Qe sums the squared changes over pairs.
// With P the projection on regressors and effects, they need tr(PQ), tr(PQQ) and tr(PQPQ), none of which takes an n x n matrix.
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { grouped } from '../../base/wording.ts';
import { demean, groupSums } from '../../data/group-means.ts';
import { isNestedIn, type Grouping } from '../../data/grouping.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { symmetricEigen } from '../../numerics/algebra/eigen.ts';
import { multiplyVector, sandwich, trace, type Matrix } from '../../numerics/algebra/matrix.ts';
import { crossProduct, sum, sumOfSquares } from '../../numerics/algebra/vectors.ts';

const MOST_LEVELS = 500;

interface Traces {
  pq: number;
  pqq: number;
  pqpq: number;
}

const squaredNorm = (matrix: Matrix): number => sumOfSquares(Float64Array.from(matrix.flat()));

function timesQ(values: Float64Array, laterRows: Int32Array): Float64Array {
  const result = new Float64Array(values.length);
  for (const i of laterRows) {
    const change = values[i] - values[i - 1];
    result[i] += change;
    result[i - 1] -= change;
  }
  return result;
}

/** What the absorbed effects add to the traces. Q annihilates a set that is constant within units, so that one is only partialled out. */
function effectTraces({ absorber, data }: Regression, laterRows: Int32Array, images: Float64Array[]): Traces {
  const sets = (absorber?.sets ?? []).map(({ grouping }) => grouping).sort((a, b) => b.count - a.count);
  const constant = sets.find((grouping) => isNestedIn(data.sample.units, grouping));
  const others = sets.filter((grouping) => grouping !== constant);
  const count = sum(others.map((grouping) => grouping.count));
  if (count === 0) return { pq: 0, pqq: 0, pqpq: 0 };
  if (count > MOST_LEVELS) {
    const message = `The p-value is past the limit of ${grouped(MOST_LEVELS)} absorbed effects besides the units’. Use one of Wooldridge’s tests.`;
    throw new Refusal('limit', message);
  }
  const collect = (values: Float64Array): number[] => others.flatMap((grouping) => [...groupSums(values, grouping)]);
  const [gram, once, twice]: Matrix[] = [[], [], []];
  const addLevel = ({ codes }: Grouping, level: number): void => {
    reportProgress('Finding the distribution of Durbin-Watson', gram.length / count);
    const dummy = new Float64Array(codes.length).map((_, i) => Number(codes[i] === level));
    const image = timesQ(dummy, laterRows);
    gram.push(collect(constant ? demean(dummy, constant) : dummy));
    once.push(collect(image));
    twice.push(collect(timesQ(image, laterRows)));
  };
  for (const grouping of others) for (let level = 0; level < grouping.count; level++) addLevel(grouping, level);
  const { values, vectors } = symmetricEigen(gram);
  const floor = 1e-10 * Math.max(1, values[count - 1]);
  const root = vectors.flatMap((vector, j) =>
    values[j] > floor ? [vector.map((entry) => entry / Math.sqrt(values[j]))] : [],
  );
  const own = sandwich(root, once);
  const mixed = images.map((image) => multiplyVector(root, collect(image)));
  return { pq: trace(own), pqq: trace(sandwich(root, twice)), pqpq: squaredNorm(own) + 2 * squaredNorm(mixed) };
}

export function nullMoments(regression: Regression, laterRows: Int32Array): { nullMean: number; nullVariance: number } {
  const basis = regression.basis();
  const images = basis.map((column) => timesQ(column, laterRows));
  const own = crossProduct(basis, images);
  const effects = effectTraces(regression, laterRows, images);
  const triples = laterRows.filter((row, i) => laterRows[i - 1] === row - 1).length;
  const pqq = sum(images.map((image) => sumOfSquares(image))) + effects.pqq;
  const mqmq = 4 * laterRows.length + 2 * triples - 2 * pqq + squaredNorm(own) + effects.pqpq;
  const df = regression.dfResidual;
  const nullMean = (2 * laterRows.length - trace(own) - effects.pq) / df;
  return { nullMean, nullVariance: (2 * (mqmq - df * nullMean ** 2)) / (df * (df + 2)) };
}
