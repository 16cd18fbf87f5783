import { EigenvalueDecomposition } from 'ml-matrix';
import { tabulate, type Matrix } from './matrix.ts';

export interface Eigensystem {
  /** Ascending. */
  values: number[];
  /** One unit vector a row, in the order of `values`. */
  vectors: Matrix;
}

export function symmetricEigen(a: Matrix): Eigensystem {
  const symmetric = tabulate(a.length, a.length, (i, j) => (a[i][j] + a[j][i]) / 2);
  // The library's iteration never ends on NaN.
  if (!symmetric.every((row) => row.every(Number.isFinite)))
    throw new Error('a matrix has entries that are not finite');
  const system = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return { values: system.realEigenvalues, vectors: system.eigenvectorMatrix.transpose().to2DArray() };
}
