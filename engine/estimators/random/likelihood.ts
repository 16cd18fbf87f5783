// The Gaussian likelihood of one random effect with errors that may follow an AR(1), concentrated on two numbers:
// rho, and the ratio of the effect's variance to the errors'.
import { groupSums } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { readerOf, triangularFactor } from '../../numerics/passes/blocks.ts';
import { findRoot, maximiseOnGrid } from '../../numerics/optimisation/line-search.ts';
import { inner, invertUpper, multiplyVector, transpose, type Matrix } from '../../numerics/algebra/matrix.ts';
import { product } from '../../numerics/algebra/vectors.ts';

export interface LikelihoodModel {
  /** Pooled OLS on the model's design. */
  pooled: Regression;
  grouping: Grouping;
  hasEffects: boolean;
  isSerial: boolean;
  reml: boolean;
}

export interface Optimum {
  logLik: number;
  ratio: number;
  rho: number;
  idiosyncratic: number;
  /** NaN without an AR(1), or where rho is at the end of its range. */
  rhoError: number;
}

/** Removes an AR(1) within units, counting gaps (Prais and Winsten 1954). */
export class SerialFilter {
  /** The filtered constant, and its squared length in each level. */
  readonly ones: Float64Array;
  readonly masses: Float64Array;
  readonly logDeterminant: number;
  private readonly carried: Float64Array;
  private readonly gains: Float64Array;

  constructor(
    { size, units, periods }: Sample,
    private readonly grouping: Grouping,
    rho: number,
  ) {
    const { codes, positions } = periods;
    [this.carried, this.gains] = [new Float64Array(size), new Float64Array(size).fill(1)];
    let [gap, share, scale, logScale, logScales] = [0, 0, 1, 0, 0];
    for (let i = 1; rho !== 0 && i < size; i++) {
      if (units.codes[i] !== units.codes[i - 1]) continue;
      // Most gaps are as long as the one before.
      if (positions[codes[i]] - positions[codes[i - 1]] !== gap) {
        gap = positions[codes[i]] - positions[codes[i - 1]];
        share = rho ** gap;
        scale = Math.sqrt((1 - share) * (1 + share));
        logScale = Math.log(scale);
      }
      this.carried[i] = share;
      this.gains[i] = 1 / scale;
      logScales += logScale;
    }
    this.logDeterminant = 2 * logScales;
    this.ones = this.apply(new Float64Array(size).fill(1));
    this.masses = groupSums(this.ones, grouping, this.ones);
  }

  apply(values: Float64Array): Float64Array {
    const into = new Float64Array(values.length);
    const { carried, gains } = this;
    for (let i = 0, previous = 0; i < values.length; previous = values[i++])
      into[i] = (values[i] - carried[i] * previous) * gains[i];
    return into;
  }

  /** The filtered values less the share `thetas[level]` of their projection on the filtered constant, and that projection's coefficients. */
  split(values: Float64Array, thetas?: Float64Array, into?: Float64Array): { rest: Float64Array; means: Float64Array } {
    const { ones, masses, carried, gains } = this;
    const { codes, count } = this.grouping;
    const [rest, means] = [into ?? new Float64Array(values.length), new Float64Array(count)];
    // Filtered and summed in one pass, a run of one level at a time.
    for (let i = 0, previous = 0; i < values.length;) {
      const level = codes[i];
      let total = 0;
      for (; i < values.length && codes[i] === level; previous = values[i++])
        total += ones[i] * (rest[i] = (values[i] - carried[i] * previous) * gains[i]);
      means[level] += total / masses[level];
    }
    const removed = thetas ? product(means, thetas) : means;
    for (let i = 0; i < rest.length; i++) rest[i] -= ones[i] * removed[codes[i]];
    return { rest, means };
  }
}

/** At one rho, the data shrink to a triangle within levels, and one between levels for each distinct mass. */
class Profile {
  private readonly filter: SerialFilter;
  private readonly blocks: { mass: number; count: number; rows: Matrix }[];

  constructor(
    private readonly model: LikelihoodModel,
    columns: Float64Array[],
    rho: number,
    scratch: Float64Array[],
  ) {
    const filter = (this.filter = new SerialFilter(model.pooled.data.sample, model.grouping, rho));
    const parts = columns.map((column, j) => filter.split(column, undefined, scratch[j]));
    const within = triangularFactor(columns[0].length, columns.length, readerOf(parts.map(({ rest }) => rest)));
    const levelsByMass = new Map<number, number[]>();
    filter.masses.forEach((mass, level) => levelsByMass.get(mass)?.push(level) ?? levelsByMass.set(mass, [level]));
    const between = [...levelsByMass].map(([mass, levels]) => ({
      mass,
      count: levels.length,
      rows: triangularFactor(levels.length, columns.length, (j, from, to, block) =>
        block.set(levels.slice(from, to).map((level) => Math.sqrt(mass) * parts[j].means[level])),
      ).filter((row) => row.some(Boolean)),
    }));
    this.blocks = [{ mass: 0, count: 0, rows: within }, ...between];
  }

  /** With the slope of the log likelihood in the ratio. */
  at(ratio: number): { logLik: number; slope: number; idiosyncratic: number } {
    const { pooled, reml } = this.model;
    const k = pooled.regressors.length;
    const rows = this.blocks.flatMap(({ mass, rows: block }) =>
      block.map((row) => row.map((value) => value / Math.sqrt(1 + ratio * mass))),
    );
    const rates = this.blocks.flatMap(({ mass, rows: block }) => block.map(() => mass / (1 + ratio * mass)));
    const triangle = triangularFactor(rows.length, k + 1, (j, from, to, block) =>
      block.set(rows.slice(from, to).map((row) => row[j])),
    );
    const rotation = transpose(invertUpper(triangle));
    const df = pooled.nobs - (reml ? k : 0);
    const idiosyncratic = triangle[k][k] ** 2 / df;
    let deviance = df * (Math.log(2 * Math.PI * idiosyncratic) + 1) + this.filter.logDeterminant;
    let slope = 0;
    for (const { mass, count } of this.blocks) {
      deviance += count * Math.log1p(ratio * mass);
      slope -= (count * mass) / (1 + ratio * mass);
    }
    rows.forEach((row, i) => {
      const rotated = multiplyVector(rotation, row);
      const [residual] = rotated.splice(k);
      slope += rates[i] * (df * residual ** 2 + (reml ? inner(rotated, rotated) : 0));
    });
    for (let j = 0; reml && j < k; j++) deviance += 2 * Math.log(Math.abs(triangle[j][j] / pooled.root[j][j]));
    return { logLik: -deviance / 2, slope: slope / 2, idiosyncratic };
  }

  /** The likelihood can have several maxima, so every sign change of the slope on a wide grid is tried. */
  best(): Pick<Optimum, 'logLik' | 'ratio' | 'idiosyncratic'> {
    const grid = this.model.hasEffects ? [0, ...Array.from({ length: 23 }, (_, i) => 10 ** (i - 6))] : [];
    const slopes = grid.map((ratio) => this.at(ratio).slope);
    const peaks = grid.flatMap((ratio, i) =>
      slopes[i] > 0 && !(slopes[i + 1] > 0)
        ? [i + 1 < grid.length ? findRoot((x) => this.at(x).slope, ratio, grid[i + 1]) : ratio]
        : [],
    );
    return [0, ...peaks].map((ratio) => ({ ...this.at(ratio), ratio })).reduce((a, b) => (b.logLik > a.logLik ? b : a));
  }
}

/** Values of atanh(rho), up to a rho of 0.999998. */
const RHO_GRID = [-7, -4, -2.5, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 7];

export function maximiseLikelihood(model: LikelihoodModel): Optimum {
  // The pooled basis and residuals span the same regression and are well conditioned.
  const columns = [...model.pooled.basis(), model.pooled.residuals];
  const scratch = columns.map(({ length }) => new Float64Array(length));
  const bestAt = (rho: number): ReturnType<Profile['best']> => new Profile(model, columns, rho, scratch).best();
  if (!model.isSerial) return { ...bestAt(0), rho: 0, rhoError: NaN };
  const { at, curvature } = maximiseOnGrid((z) => bestAt(Math.tanh(z)).logLik, RHO_GRID);
  const rho = Math.tanh(at);
  return { ...bestAt(rho), rho, rhoError: (1 - rho * rho) / Math.sqrt(-curvature) };
}
