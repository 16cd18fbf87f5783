// Derivatives of smooth functions by central differences at two step sizes, extrapolated to zero (Richardson).
import { tabulate } from '../algebra/matrix.ts';
import type { Evaluation } from './newton.ts';

const extrapolated = (at: (step: number) => number, step: number): number => (4 * at(step) - at(2 * step)) / 3;

export function slopeAt(f: (x: number) => number, x: number, step: number): number {
  return extrapolated((h) => (f(x + h) - f(x - h)) / (2 * h), step);
}

/** `f` is asked for each point once. */
export function differentiated(f: (at: number[]) => number, at: number[], step: number): Evaluation {
  const known = new Map<string, number>();
  const moved = (h: number, ...places: number[]): number => {
    const key = [h, ...places].join();
    if (!known.has(key)) known.set(key, f(at.map((value, j) => (places.includes(j) ? value + h : value))));
    return Number(known.get(key));
  };
  const value = f(at);
  const bend = (...places: number[]): number =>
    extrapolated((h) => (moved(h, ...places) - 2 * value + moved(-h, ...places)) / (h * h), step);
  return {
    value,
    gradient: at.map((_, j) => slopeAt((h) => moved(h, j), 0, step)),
    information: tabulate(at.length, at.length, (j, k) =>
      j === k ? -bend(j) : (bend(j) + bend(k) - bend(Math.min(j, k), Math.max(j, k))) / 2,
    ),
  };
}
