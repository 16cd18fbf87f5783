import { symmetricEigen } from '../algebra/eigen.ts';
import { tabulate } from '../algebra/matrix.ts';

/** Gauss-Hermite nodes, and the logarithms of weights that give the mean of a function of a standard normal. */
export function normalQuadrature(points: number): { nodes: number[]; logWeights: number[] } {
  const { values: nodes } = symmetricEigen(
    tabulate(points, points, (i, j) => (Math.abs(i - j) === 1 ? Math.sqrt(Math.max(i, j)) : 0)),
  );
  // From the orthonormal polynomials, since eigenvectors lose the tiny weights of the outer nodes.
  const logWeights = nodes.map((z) => {
    let [previous, current] = [0, 1];
    for (let k = 1; k < points; k++)
      [previous, current] = [current, (z * current - Math.sqrt(k - 1) * previous) / Math.sqrt(k)];
    return -Math.log(points) - 2 * Math.log(Math.abs(current));
  });
  return { nodes, logWeights };
}
