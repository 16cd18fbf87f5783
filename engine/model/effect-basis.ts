// An orthonormal basis of what sets of effects span once a first set has been removed by demeaning. It serves
// leverages and the errors of recovered effects. Rows are made on demand, so nothing of size rows × levels is stored.
import { enforceLimit } from '../base/limits.ts';
import { groupMasses } from '../data/group-means.ts';
import { rowsByLevel, type Grouping, type RowsByLevel } from '../data/grouping.ts';
import { inverseRoot } from '../numerics/semidefinite.ts';
import { addScaled } from '../numerics/vectors.ts';

const REDUNDANT_SHARE = 1e-10;

export class EffectBasis {
  readonly rank: number;
  /** Of the levels of the first set. */
  readonly masses: Float64Array;
  private readonly offsets: number[] = [];
  private readonly members?: RowsByLevel;
  /** For each level of the other sets, its coordinates. */
  private readonly root: Float64Array[];
  private cached?: { level: number; mean: Float64Array };

  /** `remedy` says what to do if the other sets have too many levels. */
  constructor(
    readonly first: Grouping | undefined,
    private readonly others: readonly Grouping[],
    private readonly weights: Float64Array | undefined,
    remedy: string,
  ) {
    const size = others.reduce((offset, { count }) => (this.offsets.push(offset), offset + count), 0);
    enforceLimit('denseLevels', size, 'The model', remedy);
    this.masses = first ? groupMasses(first, weights) : new Float64Array();
    this.members = first && size > 0 ? rowsByLevel(first) : undefined;
    const gram = Array.from({ length: size }, () => new Float64Array(size));
    others.forEach((a, j) =>
      others.forEach((b, m) =>
        a.codes.forEach(
          (code, row) => (gram[this.offsets[j] + code][this.offsets[m] + b.codes[row]] += weights?.[row] ?? 1),
        ),
      ),
    );
    const thresholds = gram.map((row, j) => REDUNDANT_SHARE * row[j]);
    for (let level = 0; this.members && level < this.masses.length; level++) {
      const shares = [...this.sharesOf(level)];
      for (const [j, a] of shares) for (const [m, b] of shares) gram[j][m] -= this.masses[level] * a * b;
    }
    this.root = inverseRoot(gram, thresholds);
    this.rank = this.root[0]?.length ?? 0;
  }

  /** The coordinates of a level of one of the other sets. */
  levelOf(set: number, level: number): Float64Array {
    return this.root[this.offsets[set] + level];
  }

  /** The mean of the coordinates over a level of the first set. */
  meanOf(level: number): Float64Array {
    if (this.cached?.level !== level) {
      const mean = new Float64Array(this.rank);
      for (const [j, share] of this.sharesOf(level)) addScaled(mean, share, this.root[j]);
      this.cached = { level, mean };
    }
    return this.cached.mean;
  }

  /** A row of the basis, weighted as the regression's rows are. It is quickest to go through the first set level by level. */
  rowOf(row: number): Float64Array {
    const coordinates = new Float64Array(this.rank);
    const scale = Math.sqrt(this.weights?.[row] ?? 1);
    this.others.forEach(({ codes }, set) => addScaled(coordinates, scale, this.levelOf(set, codes[row])));
    if (this.members && this.first) addScaled(coordinates, -scale, this.meanOf(this.first.codes[row]));
    return coordinates;
  }

  /** How the mass of a level of the first set is spread over the levels of the others. */
  private sharesOf(level: number): Map<number, number> {
    const shares = new Map<number, number>();
    for (const row of this.members?.rows.subarray(this.members.starts[level], this.members.starts[level + 1]) ?? []) {
      this.others.forEach(({ codes }, set) => {
        const j = this.offsets[set] + codes[row];
        shares.set(j, (shares.get(j) ?? 0) + (this.weights?.[row] ?? 1) / this.masses[level]);
      });
    }
    return shares;
  }
}
