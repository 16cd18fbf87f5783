import { grouped } from '../base/wording.ts';
import type { Tick } from './figure.ts';

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const exponent = Math.floor(Math.log10(least));
  const steps = [1, 2, 5].map((digit) => Number(`${digit}e${exponent}`));
  return steps.find((step) => step >= least * (1 - 1e-12)) ?? Number(`1e${exponent + 1}`);
}

/** A multiple of a round step, without the error of binary fractions: 3 times 0.1 is 0.3. */
export function multipleOf(step: number, count: number): number {
  return Number((step * count).toPrecision(15));
}

function typeset(digits: string): string {
  const commas = digits.replace(/(?<![.\d])\d{4,}/, (whole) => grouped(Number(whole)));
  return commas.replace('e+', 'e').replaceAll('-', '−');
}

export function exactNumber(value: number): string {
  return typeset(String(value));
}

/** Three significant digits, or all of the whole part, for use in a sentence. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return typeset(Number(value.toPrecision(3)).toExponential());
  return exactNumber(size >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A share as a percentage that reads as 0% or 100% only if it is. */
export function percentage(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
}

/** The multiples of `step` between two ends, written with the same number of decimals. */
export function roundTicks(from: number, to: number, step: number): Tick[] {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const size = Math.max(Math.abs(from), Math.abs(to));
  const scientific = (size >= 1e8 && step >= 1e6) || size < 1e-4;
  return Array.from({ length: count }, (_, i) => {
    const at = multipleOf(step, first + i) + 0;
    return { at, name: at === 0 ? '0' : typeset(scientific ? at.toExponential() : at.toFixed(decimals)) };
  });
}
