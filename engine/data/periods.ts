import { Refusal } from '../base/refusal.ts';
import { monthOfDay } from './calendar.ts';
import type { Grouping } from './grouping.ts';
import { naturally, numberLevels, textLevels } from './levels.ts';
import { refuseFlawed, type Column } from './table.ts';

/** The distinct times in ascending order, each with its place on the time axis. */
export interface Periods extends Grouping {
  /** For each level, in steps. Levels one step apart are consecutive; more is a gap. */
  positions: Int32Array;
}

export interface TimeAxis extends Periods {
  /** For each level, what is left over after whole steps. Times of one unit must agree in it. */
  phases: Float64Array;
  step: number;
}

const MOST_STEPS = 2 ** 31 - 1;
const FRACTION_TOLERANCE = 0.02;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Dates are counted in months if no two share a month, so that month ends and last trading days are consecutive. */
function countsAlongCalendar(column: Column, values: Float64Array): Float64Array {
  if (column.kind !== 'time' || column.calendar !== 'day') return values;
  const months = values.map(monthOfDay);
  return months.every((month, i) => i === 0 || month > months[i - 1]) ? months : values;
}

function placeWholeTimes(
  counts: Float64Array,
  given?: number,
): { places: Float64Array; phases: Float64Array; step: number } {
  const offsets = counts.map((count) => count - counts[0]);
  const step = given ?? (offsets.reduce((divisor, offset) => greatestCommonDivisor(offset, divisor), 0) || 1);
  return {
    places: offsets.map((offset) => Math.floor(offset / step)),
    phases: offsets.map((offset) => offset % step),
    step,
  };
}

/** Times such as 2001.25, or months as rounded twelfths of a year. */
function placeFractionalTimes(times: Float64Array, name: string, given?: number): ReturnType<typeof placeWholeTimes> {
  const gaps = times.subarray(1).map((time, i) => time - times[i]);
  const smallest = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const steps = gaps.map((gap) => gap / (given ?? smallest));
  if (
    steps.some(
      (count) =>
        Math.round(count) < 1 || Math.abs(count - Math.round(count)) > FRACTION_TOLERANCE * Math.min(count, 10),
    )
  ) {
    const message = `The times in "${name}" are not a whole number of steps apart. Give the step, or use a column of whole numbers or dates.`;
    throw new Refusal('irregular-time', message, { field: 'panel.step' });
  }
  const places = new Float64Array(times.length);
  steps.forEach((count, i) => (places[i + 1] = places[i] + Math.round(count)));
  return { places, phases: new Float64Array(times.length), step: given ?? (gaps.length > 0 ? smallest : 1) };
}

export function timeAxis(column: Column, name: string, rows: Int32Array, givenStep?: number): TimeAxis {
  refuseFlawed(column);
  const levels = column.kind === 'text' ? textLevels(column, rows, naturally) : numberLevels(column, rows);
  const values =
    'values' in levels ? (levels.values as Float64Array) : Float64Array.from(levels.sizes, (_, rank) => rank);
  const counts = countsAlongCalendar(column, values);
  const whole = counts.every(Number.isInteger) && Number.isInteger(givenStep ?? 1);
  const { places, phases, step } = whole
    ? placeWholeTimes(counts, givenStep)
    : placeFractionalTimes(counts, name, givenStep);
  if (places[places.length - 1] > MOST_STEPS) {
    const message = `The times in "${name}" span more than two billion steps. Use a column that counts periods.`;
    throw new Refusal('irregular-time', message, { field: 'panel.time' });
  }
  return { ...levels, positions: Int32Array.from(places), phases, step };
}

/** Whether a column of whole numbers looks like yyyymm, yyyyq or yyyymmdd, in which a new year would count as a gap. */
export function looksLikePackedDates(column: Column, axis: Periods): boolean {
  if (column.kind !== 'number') return false;
  const names = Array.from({ length: axis.count }, (_, level) => axis.nameOf(level));
  const spansYears = new Set(names.map((name) => name.slice(0, 4))).size > 1;
  const patterns = [/^(19|20)\d\d(0[1-9]|1[0-2])$/, /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/, /^(19|20)\d\d[1-4]$/];
  const hasParts = new Set(names.map((name) => name.slice(4))).size > 1;
  return spansYears && hasParts && patterns.some((pattern) => names.every((name) => pattern.test(name)));
}
