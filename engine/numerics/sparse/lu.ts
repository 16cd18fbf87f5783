// LU factors of I + cM for a sparse M and many values of c. The order is by minimum degree, without pivoting.
import { checkpoint } from '../../base/progress.ts';
import type { SparseMatrix } from './symmetric.ts';

/** Where the factors have entries: for each step, the later steps in its row of U and its column of L. */
export interface Pattern {
  /** The index that each step eliminates, and the step of each index. */
  order: Int32Array;
  steps: Int32Array;
  starts: Int32Array;
  later: Int32Array;
  /** For each step, pairs of an earlier step and the position at which that lists it. */
  earlier: number[][];
}

/** `charge` hears of the multiplications that a factorisation will take, as they become known. */
export function patternOf(matrices: SparseMatrix[], charge: (work: number) => void): Pattern {
  const size = matrices[0].starts.length - 1;
  const graph = Array.from({ length: size }, () => new Set<number>());
  const link = (i: number, j: number): void => {
    graph[i].add(j);
    graph[j].add(i);
  };
  for (const { starts, columns } of matrices)
    for (let i = 0; i < size; i++) for (const j of columns.subarray(starts[i], starts[i + 1])) if (j !== i) link(i, j);
  const degrees = Int32Array.from(graph, (links) => links.size);
  const order: number[] = [];
  let work = 0;
  while (order.length < size) {
    let node = 0;
    for (let i = 1; i < size; i++) if (degrees[i] < degrees[node]) node = i;
    // Once what remains is nearly full, it is cheaper to take it as full.
    if (2 * degrees[node] >= size - order.length) break;
    charge((work += 2 * degrees[node] ** 2));
    order.push(node);
    degrees[node] = size + 1;
    for (const a of graph[node]) {
      graph[a].delete(node);
      for (const b of graph[node]) if (b !== a) graph[a].add(b);
      degrees[a] = graph[a].size;
    }
    if (order.length % 256 === 0) checkpoint();
  }
  const sparseSteps = order.length;
  charge(work + (2 * (size - sparseSteps) ** 3) / 3);
  degrees.forEach((degree, node) => degree <= size && order.push(node));
  const steps = new Int32Array(size);
  order.forEach((node, step) => (steps[node] = step));
  const lists = order.map((node, step) =>
    step < sparseSteps
      ? Int32Array.from(graph[node], (other) => steps[other]).sort()
      : new Int32Array(size - step - 1).map((_, k) => step + 1 + k),
  );
  const starts = new Int32Array(size + 1);
  lists.forEach((list, step) => (starts[step + 1] = starts[step] + list.length));
  const later = new Int32Array(starts[size]);
  const earlier = order.map((): number[] => []);
  lists.forEach((list, step) => {
    later.set(list, starts[step]);
    list.forEach((other, k) => earlier[other].push(step, starts[step] + k));
  });
  return { order: Int32Array.from(order), steps, starts, later, earlier };
}

/** A matrix in a pattern's order. */
export interface Entries {
  diagonal: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export function entriesOf({ steps, starts, later }: Pattern, matrix: SparseMatrix): Entries {
  const entries = {
    diagonal: new Float64Array(steps.length),
    lower: new Float64Array(later.length),
    upper: new Float64Array(later.length),
  };
  steps.forEach((row, i) => {
    for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) {
      const column = steps[matrix.columns[k]];
      if (row === column) entries.diagonal[row] = matrix.values[k];
      else
        (row < column ? entries.upper : entries.lower)[
          later.indexOf(Math.max(row, column), starts[Math.min(row, column)])
        ] = matrix.values[k];
    }
  });
  return entries;
}

/** Of I plus a sum of multiples of matrices, as L D U with unit triangles. */
export class Factors {
  /** NaN if the determinant is not positive. */
  readonly logDeterminant: number;
  private readonly entries: Entries;

  constructor(
    private readonly pattern: Pattern,
    terms: [multiple: number, matrix: Entries][],
  ) {
    const summed = (part: keyof Entries, base: number): Float64Array => {
      const total = new Float64Array(terms[0][1][part].length).fill(base);
      for (const [multiple, { [part]: values }] of terms)
        for (let k = 0; k < total.length; k++) total[k] += multiple * values[k];
      return total;
    };
    this.entries = { diagonal: summed('diagonal', 1), lower: summed('lower', 0), upper: summed('upper', 0) };
    const { diagonal } = this.entries;
    const [column, row] = [new Float64Array(diagonal.length), new Float64Array(diagonal.length)];
    for (let step = 0; step < diagonal.length; step++) this.eliminate(step, column, row);
    const sign = diagonal.reduce((product, pivot) => product * Math.sign(pivot), 1);
    this.logDeterminant = sign > 0 ? diagonal.reduce((total, pivot) => total + Math.log(Math.abs(pivot)), 0) : NaN;
  }

  /** `values` hold equally many right-hand sides for each index, one index after another. */
  solve(values: Float64Array, transposed = false): Float64Array {
    const { order, starts, later } = this.pattern;
    const { diagonal, lower, upper } = this.entries;
    const [forward, backward] = transposed ? [upper, lower] : [lower, upper];
    const width = values.length / order.length;
    const x = values.slice();
    for (let step = 0; step < order.length; step++)
      for (let k = starts[step]; k < starts[step + 1]; k++)
        subtractRow(x, order[later[k]] * width, order[step] * width, width, forward[k]);
    for (let step = order.length - 1; step >= 0; step--) {
      const at = order[step] * width;
      for (let c = 0; c < width; c++) x[at + c] /= diagonal[step];
      for (let k = starts[step]; k < starts[step + 1]; k++)
        subtractRow(x, at, order[later[k]] * width, width, backward[k]);
    }
    return x;
  }

  private eliminate(step: number, column: Float64Array, row: Float64Array): void {
    const { starts, later, earlier } = this.pattern;
    const { diagonal, lower, upper } = this.entries;
    for (let k = starts[step]; k < starts[step + 1]; k++) {
      column[later[k]] = lower[k];
      row[later[k]] = upper[k];
    }
    const sources = earlier[step];
    for (let s = 0; s < sources.length; s += 2) {
      const position = sources[s + 1];
      const above = diagonal[sources[s]] * upper[position];
      const left = diagonal[sources[s]] * lower[position];
      diagonal[step] -= left * upper[position];
      for (let k = position + 1, end = starts[sources[s] + 1]; k < end; k++) {
        column[later[k]] -= lower[k] * above;
        row[later[k]] -= left * upper[k];
      }
    }
    for (let k = starts[step]; k < starts[step + 1]; k++) {
      lower[k] = column[later[k]] / diagonal[step];
      upper[k] = row[later[k]] / diagonal[step];
    }
  }
}

function subtractRow(x: Float64Array, target: number, source: number, width: number, multiple: number): void {
  for (let c = 0; c < width; c++) x[target + c] -= multiple * x[source + c];
}
