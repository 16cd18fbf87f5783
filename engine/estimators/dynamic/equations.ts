// The transformed and level equations of a dynamic model, in a block for each kind and period.
import { Refusal } from '../../base/refusal.ts';
import { rowsByLevel, type Grouping } from '../../data/grouping.ts';
import { sampleOf, type Sample } from '../../data/sample.ts';
import { gatherCodes } from '../../numerics/algebra/vectors.ts';
import type { GmmOptions } from './options.ts';

/** The equations `from` up to `to`, at most one for a unit. */
export interface Block {
  isLevel: boolean;
  /** The place on the time axis, from 0, by which lags are counted. */
  date: number;
  from: number;
  to: number;
}

export interface Equations<Clusters extends Grouping = Grouping> {
  /** The rows that enter an equation. */
  sample: Sample;
  /** By rows of the sample: whether an equation of each kind stands there, and the cluster. */
  isTransformed: Uint8Array;
  isInLevels: Uint8Array;
  clusters: Clusters;
  count: number;
  /** The number of transformed equations, which come first. */
  transformed: number;
  /** Within a block, equations are in the order of their clusters. */
  blocks: Block[];
  /** Each equation's row, as a position in `sample`. */
  rows: Int32Array;
  byCluster: Pick<Grouping, 'codes' | 'count'>;
  /** The places in the whole data. */
  span: number;
  byDeviations: boolean;
}

export interface RowStates {
  whole: Sample;
  /** The rows that are complete and pass the filters. */
  usable: Sample;
  /** By positions in `whole`. */
  incomplete: Uint8Array;
  /** By rows of the table. No difference stands where one of these is missing. */
  required: Float64Array[];
}

type Kind = Pick<GmmOptions, 'method' | 'transformation'>;

function allFinite(columns: Float64Array[], row: number): boolean {
  for (let j = 0; j < columns.length; j++) if (!Number.isFinite(columns[j][row])) return false;
  return true;
}

/** Lists the rows that enter an equation, marks those at which one stands, and returns how many entered. */
function enterRows(
  { whole, usable, incomplete, required }: RowStates,
  { method, transformation }: Kind,
  entering: Int32Array,
  { isTransformed, isInLevels }: Pick<Equations, 'isTransformed' | 'isInLevels'>,
): number {
  const [isSystem, byDeviations] = [method === 'system', transformation === 'orthogonal-deviations'];
  const { codes: units } = whole.units;
  const { codes: periods, positions } = whole.periods;
  let entered = 0;
  for (let i = 0, next = 0, latest = -1; next < usable.size; i++) {
    const row = whole.rows[i];
    if (row !== usable.rows[next]) continue;
    const earlier = byDeviations ? latest : i - 1;
    const isPair =
      earlier >= 0 &&
      units[earlier] === units[i] &&
      (byDeviations ||
        (!incomplete[earlier] &&
          positions[periods[i]] - positions[periods[earlier]] === 1 &&
          allFinite(required, row)));
    if (isPair) {
      if (entered === 0 || entering[entered - 1] !== whole.rows[earlier]) entering[entered++] = whole.rows[earlier];
      isTransformed[byDeviations ? entered - 1 : entered] = 1;
    }
    if (isSystem) isInLevels[entered] = 1;
    if (isPair || isSystem) entering[entered++] = row;
    latest = i;
    next++;
  }
  return entered;
}

/** Appends those of `positions` that are marked, and returns the new length. */
function appendMarked(target: Int32Array, length: number, positions: Int32Array, marks: Uint8Array): number {
  for (let i = 0; i < positions.length; i++) if (marks[positions[i]]) target[length++] = positions[i];
  return length;
}

export function equationsOf<Clusters extends Grouping>(
  states: RowStates,
  kind: Kind,
  clustersOf: (sample: Sample) => Clusters,
): Equations<Clusters> {
  const { whole, usable } = states;
  const [isSystem, byDeviations] = [kind.method === 'system', kind.transformation === 'orthogonal-deviations'];
  const entering = new Int32Array(whole.size);
  const [isTransformed, isInLevels] = [new Uint8Array(whole.size), new Uint8Array(whole.size)];
  const entered = enterRows(states, kind, entering, { isTransformed, isInLevels });
  if (!isTransformed.includes(1)) {
    const message =
      'There are too few periods: no unit has enough complete rows for a transformed equation. Use fewer lags, or more periods.';
    throw new Refusal('too-few-rows', message);
  }
  const sample = isSystem && entered === usable.size ? usable : sampleOf(whole.panel, entering.subarray(0, entered));
  const clusters = clustersOf(sample);
  const byPeriod = rowsByLevel(
    sample.periods,
    clusters.codes === sample.units.codes ? undefined : rowsByLevel(clusters).rows,
  );
  const { positions } = whole.panel.periods;
  const rows = new Int32Array(2 * sample.size);
  const blocks: Block[] = [];
  let count = 0;
  const addBlocks = (isLevel: boolean, marks: Uint8Array, delay: number): number => {
    sample.periods.positions.forEach((position, period) => {
      const members = byPeriod.rows.subarray(byPeriod.starts[period], byPeriod.starts[period + 1]);
      const from = count;
      count = appendMarked(rows, from, members, marks);
      if (count > from) blocks.push({ isLevel, date: position - positions[0] + delay, from, to: count });
    });
    return count;
  };
  const transformed = addBlocks(false, isTransformed, Number(byDeviations));
  if (isSystem) addBlocks(true, isInLevels, 0);
  return {
    sample,
    isTransformed,
    isInLevels,
    clusters,
    count,
    transformed,
    blocks,
    rows: rows.subarray(0, count),
    byCluster: { codes: gatherCodes(clusters.codes, rows.subarray(0, count)), count: clusters.count },
    span: positions[positions.length - 1] - positions[0] + 1,
    byDeviations,
  };
}

/** The units of a block's equations, as levels of the sample. */
export function unitsOf({ sample, rows }: Equations, { from, to }: Block): Int32Array {
  return gatherCodes(sample.units.codes, rows.subarray(from, to));
}

function forwardDeviations({ size, units: { codes } }: Sample, values: Float64Array): Float64Array {
  const deviations = new Float64Array(size);
  for (let i = size - 1, total = 0, later = 0; i >= 0; i--) {
    if (i + 1 < size && codes[i] !== codes[i + 1]) total = later = 0;
    deviations[i] = Math.sqrt(later / (later + 1)) * (values[i] - total / later);
    total += values[i];
    later++;
  }
  return deviations;
}

function fillBlock(
  target: Float64Array,
  values: Float64Array,
  rows: Int32Array,
  { from, to }: Block,
  asChanges: boolean,
): void {
  for (let e = from; e < to; e++) target[e] = values[rows[e]] - (asChanges ? values[rows[e] - 1] : 0);
}

/** Values over the sample, as each equation has them. */
export function stacked({ sample, count, rows, blocks, byDeviations }: Equations, values: Float64Array): Float64Array {
  const deviations = byDeviations ? forwardDeviations(sample, values) : values;
  const result = new Float64Array(count);
  for (const block of blocks)
    fillBlock(result, block.isLevel ? values : deviations, rows, block, !block.isLevel && !byDeviations);
  return result;
}

/** The covariance that the first step assumes between a unit's equations in two blocks, of which `b` comes no later. */
export function assumedCovariance(
  { span, byDeviations }: Equations,
  firstStep: GmmOptions['firstStep'],
): (a: Block, b: Block) => number {
  return (a, b) => {
    if (firstStep === 'identity' || b.isLevel || (byDeviations && !a.isLevel)) return Number(a === b);
    const gap = a.date - b.date;
    if (!a.isLevel) return gap === 0 ? 2 : gap === 1 ? -1 : 0;
    if (firstStep === 'block-diagonal') return 0;
    if (!byDeviations) return gap === 0 ? 1 : gap === -1 ? -1 : 0;
    const later = span - b.date;
    return gap === -1 ? Math.sqrt(later / (later + 1)) : gap >= 0 ? -1 / Math.sqrt(later * (later + 1)) : 0;
  };
}
