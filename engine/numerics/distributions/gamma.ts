// The log gamma function with its two derivatives, and their rises from r to r + y (DLMF chapter 5).
// jStat's log gamma has ten digits, too few for the differences in a likelihood, and it has neither derivative.
import { stirlingError } from './special.ts';
import { LOG_ROOT_TWO_PI } from './normal.ts';

const ASYMPTOTIC_FROM = 12;
const MOST_SUMMED = 16;

export function logGamma(x: number): number {
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingError(x);
}

/** The digamma function less log x. */
function digammaRest(x: number): number {
  if (x < ASYMPTOTIC_FROM) return digammaRest(x + 1) + Math.log1p(1 / x) - 1 / x;
  const r = 1 / (x * x);
  return -0.5 / x - r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))));
}

/** The trigamma function less 1/x. */
function trigammaRest(x: number): number {
  if (x < ASYMPTOTIC_FROM) return trigammaRest(x + 1) + 1 / (x * x * (x + 1));
  const r = 1 / (x * x);
  return r * (0.5 + (1 / 6 - r * (1 / 30 - r * (1 / 42 - r * (1 / 30 - (r * 5) / 66)))) / x);
}

export const digamma = (x: number): number => Math.log(x) + digammaRest(x);
export const trigamma = (x: number): number => 1 / x + trigammaRest(x);

/** log Gamma(r + y) - log Gamma(r), and its derivatives in r. They keep their digits when r is huge. */
export class Rise {
  value = 0.5;
  first = 0.5;
  second = 0.5;

  at(r: number, y: number): this {
    if (y > MOST_SUMMED || !Number.isInteger(y) || r > 1e15 || r < 1e-15) {
      const growth = Math.log1p(y / r);
      this.value = (r + y - 0.5) * growth + y * (Math.log(r) - 1) + stirlingError(r + y) - stirlingError(r);
      this.first = growth + digammaRest(r + y) - digammaRest(r);
      this.second = -y / (r * (r + y)) + trigammaRest(r + y) - trigammaRest(r);
      return this;
    }
    let product = 1;
    this.first = this.second = 0;
    for (let j = 0; j < y; j++) {
      product *= r + j;
      this.first += 1 / (r + j);
      this.second -= 1 / ((r + j) * (r + j));
    }
    this.value = Math.log(product);
    return this;
  }
}

const SMALL_FACTORIALS = Float64Array.from({ length: 128 }, (_, n) => (n < 2 ? 0 : logGamma(n + 1)));

export const logFactorial = (y: number): number =>
  y < 128 && Number.isInteger(y) ? SMALL_FACTORIALS[y] : logGamma(y + 1);
