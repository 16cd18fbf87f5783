// Turns GLS into least squares, block by block, even where a block's covariance is not positive definite.
import { enforceLimit } from '../../base/limits.ts';
import { reportProgress } from '../../base/progress.ts';
import { dot } from '../../numerics/algebra/vectors.ts';
import { byPattern, type Block, type LowerEntry } from './sigma.ts';

/** A pivot below this share of its diagonal entry is rounding error. */
const NEGLIGIBLE = 1e-9;

/** O = U diag(pivots) U', with the rows of the unit lower triangle U, less their diagonal, in `lower`. */
interface Factors {
  lower: Float64Array[];
  pivots: Float64Array;
}

export interface Whitened {
  columns: Float64Array[];
  /** Whether some block had a negative pivot, or a zero one. Either gets no weight. */
  indefinite: boolean;
  singular: boolean;
}

function factorise(size: number, entry: LowerEntry): Factors {
  const lower: Float64Array[] = [];
  const pivots = new Float64Array(size);
  const timesPivot = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(i);
    for (let j = 0; j < i; j++) {
      timesPivot[j] = entry(i, j) - dot(lower[j], timesPivot);
      row[j] = pivots[j] === 0 ? 0 : timesPivot[j] / pivots[j];
    }
    const pivot = entry(i, i) - dot(row, timesPivot);
    pivots[i] = Math.abs(pivot) > NEGLIGIBLE * Math.max(entry(i, i), NEGLIGIBLE) ? pivot : 0;
    lower.push(row);
  }
  return { lower, pivots };
}

/** The covariance of a block's rows, or of the changes between its successive rows. */
function blockEntry(sigma: LowerEntry, places: Int32Array, differences: boolean): LowerEntry {
  const at = (i: number, j: number): number => sigma(places[Math.max(i, j)], places[Math.min(i, j)]);
  return differences ? (i, j) => at(i + 1, j + 1) - at(i + 1, j) - at(i, j + 1) + at(i, j) : at;
}

/** `sigma` must be scaled to about 1. With `differences`, the last row of each block is left at zero. */
export function whiten(
  sources: readonly Float64Array[],
  blocks: readonly Block[],
  sigma: LowerEntry,
  differences: boolean,
): Whitened {
  const patterns = byPattern(blocks);
  const steps = patterns.reduce((total, [{ rows }]) => total + rows.length ** 3 / 6, 0);
  enforceLimit('sigmaSteps', steps, 'This unbalanced panel', 'Use a balanced part of it, or clustered errors.');
  const columns = sources.map(({ length }) => new Float64Array(length));
  const result = { columns, indefinite: false, singular: false };
  patterns.forEach((alike, index) => {
    if (index % 500 === 499) reportProgress(`Weighting pattern ${index + 1} of ${patterns.length}`);
    const size = alike[0].rows.length - Number(differences);
    const { lower, pivots } = factorise(size, blockEntry(sigma, alike[0].places, differences));
    result.indefinite ||= pivots.some((pivot) => pivot < 0);
    result.singular ||= pivots.includes(0);
    const scales = pivots.map((pivot) => (pivot > 0 ? 1 / Math.sqrt(pivot) : 0));
    const solved = new Float64Array(size);
    sources.forEach((source, c) => {
      for (const { rows } of alike) {
        for (let i = 0; i < size; i++) {
          solved[i] = (differences ? source[rows[i + 1]] - source[rows[i]] : source[rows[i]]) - dot(lower[i], solved);
          columns[c][rows[i]] = solved[i] * scales[i];
        }
      }
    });
  });
  return result;
}
