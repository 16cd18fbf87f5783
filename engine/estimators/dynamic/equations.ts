// The transformed and level equations of a dynamic model, unit by unit.
import { Refusal } from '../../base/refusal.ts';
import { sampleOf, type Sample } from '../../data/sample.ts';
import type { GmmOptions } from './options.ts';

export interface Equations {
  /** The rows that enter an equation. */
  sample: Sample;
  count: number;
  /** Where each unit's equations begin, and last their number. A unit's transformed equations come first. */
  starts: Int32Array;
  /** Each equation's row, as a position in `sample`. */
  rows: Int32Array;
  isLevel: Uint8Array;
  /** The place on the time axis, from 0, by which lags are counted. */
  dates: Int32Array;
  /** The places in the whole data. */
  span: number;
  byDeviations: boolean;
}

export interface RowStates {
  whole: Sample;
  /** These three go by rows of the table. */
  complete: Uint8Array;
  passing: Uint8Array;
  /** Whether a difference may stand at a row. */
  admits?: (row: number) => boolean;
}

export function placeOf({ panel: { periods } }: Sample, row: number): number {
  return periods.positions[periods.codes[row]] - periods.positions[0];
}

export function equationsOf(
  { whole, complete, passing, admits }: RowStates,
  { method, transformation }: Pick<GmmOptions, 'method' | 'transformation'>,
): Equations {
  const byDeviations = transformation === 'orthogonal-deviations';
  const entering = new Int32Array(whole.size);
  const [rows, dates, levels, starts] = [
    new Int32Array(2 * whole.size),
    new Int32Array(2 * whole.size),
    new Uint8Array(2 * whole.size),
    [0],
  ];
  let [entered, count] = [0, 0];
  const enter = (row: number): number => {
    if (entered === 0 || entering[entered - 1] !== row) entering[entered++] = row;
    return entered - 1;
  };
  const add = (position: number, isLevel: number, delay = 0): void => {
    rows[count] = position;
    levels[count] = isLevel;
    dates[count++] = placeOf(whole, entering[position]) + delay;
  };
  const addUnit = (own: Int32Array): void => {
    const usable: number[] = [];
    const several = byDeviations && own.filter((row) => complete[row] & passing[row]).length > 1;
    for (let i = 0; i < own.length; i++) {
      const row = own[i];
      if (!complete[row] || !passing[row]) continue;
      const follows = i > 0 && complete[own[i - 1]] && placeOf(whole, row) - placeOf(whole, own[i - 1]) === 1;
      if (!byDeviations && follows && admits?.(row) !== false) {
        enter(own[i - 1]);
        add(enter(row), 0);
      }
      if (method === 'system' || several) usable.push(enter(row));
    }
    if (byDeviations) for (const position of usable.slice(0, -1)) add(position, 0, 1);
    if (method === 'system') for (const position of usable) add(position, 1);
    if (count > starts[starts.length - 1]) starts.push(count);
  };
  for (let unit = 0, from = 0; unit < whole.units.count; from += whole.units.sizes[unit++])
    addUnit(whole.rows.subarray(from, from + whole.units.sizes[unit]));
  if (!levels.subarray(0, count).includes(0)) {
    const message =
      'There are too few periods: no unit has enough complete rows for a transformed equation. Use fewer lags, or more periods.';
    throw new Refusal('too-few-rows', message);
  }
  const { positions } = whole.panel.periods;
  return {
    sample: sampleOf(whole.panel, entering.subarray(0, entered)),
    count,
    starts: Int32Array.from(starts),
    rows: rows.subarray(0, count),
    isLevel: levels.subarray(0, count),
    dates: dates.subarray(0, count),
    span: positions[positions.length - 1] - positions[0] + 1,
    byDeviations,
  };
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

/** Values over the sample, as each equation has them. */
export function stacked({ sample, count, rows, isLevel, byDeviations }: Equations, values: Float64Array): Float64Array {
  const deviations = byDeviations ? forwardDeviations(sample, values) : undefined;
  const result = new Float64Array(count);
  for (let e = 0; e < count; e++)
    result[e] = isLevel[e] ? values[rows[e]] : deviations ? deviations[rows[e]] : values[rows[e]] - values[rows[e] - 1];
  return result;
}

/** The covariance that the first step assumes between a unit's equations e and f, where f comes no later. */
export function assumedCovariance(
  { isLevel, dates, span, byDeviations }: Equations,
  firstStep: GmmOptions['firstStep'],
): (e: number, f: number) => number {
  return (e, f) => {
    if (firstStep === 'identity' || isLevel[f] || (byDeviations && !isLevel[e])) return Number(e === f);
    const gap = dates[e] - dates[f];
    if (!isLevel[e]) return gap === 0 ? 2 : gap === 1 ? -1 : 0;
    if (firstStep === 'block-diagonal') return 0;
    if (!byDeviations) return gap === 0 ? 1 : gap === -1 ? -1 : 0;
    const later = span - dates[f];
    return gap === -1 ? Math.sqrt(later / (later + 1)) : gap >= 0 ? -1 / Math.sqrt(later * (later + 1)) : 0;
  };
}
