// AssemblyScript: special functions of two numbers at once, good to a few units in the last place.
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** a + b c */
export function plus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** Adding this rounds to a whole number, which then stands in the lowest bits. */
const ROUNDER = 6755399441055744.0;
/** ln 2 in two parts, of which the first has an exact product with any exponent (Cody and Waite 1980). */
const LN2_HIGH = 0.693145751953125;
const LN2_LOW = 1.4286068203094173e-6;

/** eˣ = 2ᵏ eʳ with |r| ≤ ln 2 / 2, by Taylor's series in its even and odd parts. Arguments are confined to ±708. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, both(-708)), both(708));
  const shifted = plus(both(ROUNDER), x, both(Math.LOG2E));
  const k = f64x2.sub(shifted, both(ROUNDER));
  const r = plus(plus(x, k, both(-LN2_HIGH)), k, both(-LN2_LOW));
  const square = f64x2.mul(r, r);
  let even = plus(both(1.0 / 3628800), square, both(1.0 / 479001600));
  let odd = plus(both(1.0 / 39916800), square, both(1.0 / 6227020800));
  even = plus(both(1.0 / 40320), square, even);
  odd = plus(both(1.0 / 362880), square, odd);
  even = plus(both(1.0 / 720), square, even);
  odd = plus(both(1.0 / 5040), square, odd);
  even = plus(both(1.0 / 24), square, even);
  odd = plus(both(1.0 / 120), square, odd);
  even = plus(both(0.5), square, even);
  odd = plus(both(1.0 / 6), square, odd);
  const rest = plus(r, square, plus(even, r, odd));
  const power = i64x2.shl(i64x2.add(shifted, i64x2.splat(1023)), 52);
  return f64x2.mul(f64x2.add(both(1), rest), power);
}

/** In place. `count` is rounded up to an even number. */
export function exponentiate(values: usize, count: i32): void {
  for (const end = values + 8 * <usize>count; values < end; values += 16) v128.store(values, exp(v128.load(values)));
}

/** As in numerics/distributions/mills-polynomial.ts, which gives the coefficients. */
const MILLS_CENTRE = 5.0;
const MILLS_TERMS = 24;

/** Mills' ratio of x ≥ 0, in four interleaved sums so that none waits for another. Each coefficient is stored twice. */
export function millsRatio(x: v128, coefficients: usize): v128 {
  const inverse = f64x2.div(both(1), f64x2.add(x, both(MILLS_CENTRE)));
  const t = plus(both(1), inverse, both(-2 * MILLS_CENTRE));
  const square = f64x2.mul(t, t);
  const fourth = f64x2.mul(square, square);
  let at = coefficients + 16 * (MILLS_TERMS - 4);
  let a = v128.load(at);
  let b = v128.load(at, 16);
  let c = v128.load(at, 32);
  let d = v128.load(at, 48);
  while (at > coefficients) {
    at -= 64;
    a = plus(v128.load(at), a, fourth);
    b = plus(v128.load(at, 16), b, fourth);
    c = plus(v128.load(at, 32), c, fourth);
    d = plus(v128.load(at, 48), d, fourth);
  }
  return f64x2.mul(inverse, plus(plus(a, b, t), square, plus(c, d, t)));
}
