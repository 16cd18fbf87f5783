// Each unit's longest stretch of consecutive complete rows, for methods that rest on unbroken series.
import { counted, listed } from '../../base/wording.ts';
import { requireTimeOrder } from '../../data/panel.ts';
import { rowsWhere } from '../../data/table.ts';
import { rowsByUnit } from '../../model/fitting/unit-regressions.ts';
import { gather, sum } from '../../numerics/algebra/vectors.ts';
import type { Levels } from './levels.ts';

export interface UnitRun {
  unit: string;
  /** Of the table. */
  rows: Int32Array;
  /** The place of the first row on the time axis. */
  start: number;
  /** The outcome and then the regressors. */
  levels: Float64Array[];
}

/** The longest stretch of `rows` within which each `follows` the one before; the latest among equals. */
function longestStretch(rows: Int32Array, follows: (row: number, before: number) => boolean): Int32Array {
  let [best, from] = [rows.subarray(0, 0), 0];
  for (let i = 1; i <= rows.length; i++) {
    if (i < rows.length && follows(rows[i], rows[i - 1])) continue;
    if (i - from >= best.length) best = rows.subarray(from, i);
    from = i;
  }
  return best;
}

/** On a common sample, only the rows that a regression loses at the ends of a run may lie outside it. */
export interface Confinement {
  excluded: Uint8Array;
  lostBefore: number;
  lostAfter: number;
}

function confined(run: Int32Array, { excluded, lostBefore, lostAfter }: Confinement): Int32Array {
  const places = rowsWhere(run.length - lostAfter, (i) => i >= lostBefore && !excluded[run[i]]);
  const inner = longestStretch(places, (place, before) => place === before + 1);
  return inner.length > 0
    ? run.subarray(inner[0] - lostBefore, inner[0] + inner.length + lostAfter)
    : run.subarray(0, 1);
}

export function runsOf(
  { passing, variables }: Levels,
  confinement?: Confinement,
): { runs: UnitRun[]; warnings: string[] } {
  requireTimeOrder(passing.panel);
  const { codes, positions } = passing.panel.periods;
  const placeOf = (row: number): number => positions[codes[row]];
  const broken: string[] = [];
  const runs = rowsByUnit(passing).map(({ unit, rows: all }) => {
    const longest = longestStretch(all, (row, before) => placeOf(row) === placeOf(before) + 1);
    if (longest.length < all.length) broken.push(unit);
    const rows = confinement && longest.length > confinement.lostAfter ? confined(longest, confinement) : longest;
    return { unit, rows, start: placeOf(rows[0]), levels: variables.map(({ values }) => gather(values, rows)) };
  });
  const warning = `In ${counted(broken.length, 'unit')} with a gap, only the longest unbroken stretch is used: ${listed(broken)}.`;
  return { runs, warnings: broken.length > 0 ? [warning] : [] };
}

export function changesOf(
  levels: Float64Array,
  into: Float64Array = new Float64Array(levels.length - 1),
): Float64Array {
  for (let t = 1; t < levels.length; t++) into[t - 1] = levels[t] - levels[t - 1];
  return into;
}

export function centred(values: Float64Array, into: Float64Array = new Float64Array(values.length)): Float64Array {
  const centre = sum(values) / values.length;
  for (let t = 0; t < values.length; t++) into[t] = values[t] - centre;
  return into;
}
