// Which of too many things a figure shows. The choice is the same every time.
import { counted, grouped } from '../base/wording.ts';
import type { Point } from './figure.ts';

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;
const EXTREMES = 5;

/** At most `most` positions below `count`, evenly spaced, with the first and the last. */
export function evenlySpaced(count: number, most: number): number[] {
  const stride = count > most ? (count - 1) / Math.max(1, most - 1) : 1;
  return Array.from({ length: Math.min(count, most) }, (_, i) => Math.round(i * stride));
}

/** One position from each of `most` stretches. A fixed stride would keep meeting the same period of every unit. */
function scattered(count: number, most: number): number[] {
  return Array.from({ length: most }, (_, i) => Math.floor(((i + ((i * GOLDEN_FRACTION) % 1)) * count) / most));
}

/** The positions of the greatest values of `sign * values`. */
function extremes(values: Float64Array, sign: 1 | -1): number[] {
  const best: number[] = [];
  let threshold = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (sign * values[i] <= threshold) continue;
    best.push(i);
    best.sort((a, b) => sign * (values[b] - values[a]));
    if (best.length > EXTREMES) best.pop();
    if (best.length === EXTREMES) threshold = sign * values[best[EXTREMES - 1]];
  }
  return best;
}

/** The points of a scatter, or at most `most` of them with a note that says so. `noun` is what a point stands for. */
export function cloudOf(
  x: Float64Array,
  y: Float64Array,
  { most, noun, nameOf, rows }: { most: number; noun: string; nameOf: (position: number) => string; rows?: Int32Array },
): { data: Point[]; note?: string } {
  const pointAt = (i: number): Point => ({ x: x[i], y: y[i], name: nameOf(i), row: rows?.[i] });
  if (x.length <= most) return { data: Array.from(x, (_, i) => pointAt(i)) };
  const outlying = [x, y].flatMap((values) => [...extremes(values, 1), ...extremes(values, -1)]);
  const data = [...new Set([...scattered(x.length, most - outlying.length), ...outlying])].map(pointAt);
  const note = `Shown are ${grouped(data.length)} of ${counted(x.length, noun)}: an even spread and the most extreme.`;
  return { data, note };
}
