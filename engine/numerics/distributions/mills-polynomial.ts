// Mills' ratio R(x) as one polynomial for all x ≥ 0, which needs no branch and so suits the kernels:
// (x + c) R(x) is smooth in t = (x − c)/(x + c), from −1 to 1 (Shepherd and Laframboise 1981).
import { millsRatio } from './normal.ts';

/** As in kernels/special.as.ts. */
const [CENTRE, TERMS] = [5, 24];

let known: number[] | undefined;

/** The coefficients of 1, t, t², …, from interpolation at Chebyshev's nodes. */
export function millsPolynomial(): number[] {
  if (known) return known;
  const angles = Array.from({ length: TERMS }, (_, node) => (Math.PI * (node + 0.5)) / TERMS);
  const values = angles.map((angle) => {
    const x = (CENTRE * (1 + Math.cos(angle))) / (1 - Math.cos(angle));
    return (x + CENTRE) * millsRatio(x);
  });
  const coefficients = angles.map(() => 0);
  // Chebyshev's polynomials by their recurrence, which T₋₁ = t starts.
  let [previous, current] = [1, 0].map((power) => angles.map((_, j) => Number(j === power)));
  for (let degree = 0; degree < TERMS; degree++) {
    const total = values.reduce((sum, value, node) => sum + value * Math.cos(degree * angles[node]), 0);
    current.forEach((entry, j) => (coefficients[j] += ((degree === 0 ? 1 : 2) * total * entry) / TERMS));
    [previous, current] = [current, previous.map((entry, j) => 2 * (current[j - 1] ?? 0) - entry)];
  }
  return (known = coefficients);
}
