// Censored and truncated normal outcomes. The auxiliary parameter is log sigma.
import { logNormalDensity } from '../../../numerics/distributions/normal.ts';
import { centredSumOfSquares } from '../../../numerics/algebra/vectors.ts';
import { Point, type Density, type Response } from './density.ts';
import { type LatentRows, BELOW, ABOVE, AT } from './latent.ts';
import { logInterval, normalLink } from './links.ts';

export interface Limits {
  lower: number;
  upper: number;
}

const finite = (value: number): number => (Number.isFinite(value) ? value : 0);

function responseOf({ lower, upper }: Limits, sigma: number, isTruncated: boolean): Response {
  const inside = new Point();
  const enter = (m: number): Point => (
    logInterval(normalLink, (lower - m) / sigma, (upper - m) / sigma, inside),
    inside
  );
  if (isTruncated)
    return {
      level: (m) => m - sigma * (enter(m).a + inside.b),
      slope: (m) => 1 + enter(m).aa + 2 * inside.ab + inside.bb,
    };
  const beyond = (limit: number, z: number): number =>
    Number.isFinite(limit) ? limit * Math.exp(normalLink.logCdf(z)) : 0;
  return {
    level: (m) =>
      Math.exp(enter(m).value) * (m - sigma * (inside.a + inside.b)) +
      beyond(lower, (lower - m) / sigma) +
      beyond(upper, (m - upper) / sigma),
    slope: (m) => Math.exp(enter(m).value),
  };
}

export function limitedDensity(outcome: Float64Array, limits: Limits, isTruncated: boolean): Density {
  const { lower, upper } = limits;
  const scale = Math.sqrt(centredSumOfSquares(outcome) / outcome.length);
  const ends = new Point();
  let [sigma, logSigma] = [1, 0];

  /** Adds `sign` times the log probability that the latent outcome lies between two values. */
  function addInterval(from: number, to: number, m: number, sign: number, point: Point): void {
    logInterval(normalLink, (from - m) / sigma, (to - m) / sigma, ends);
    const a = finite((from - m) / sigma);
    const b = finite((to - m) / sigma);
    point.value += sign * ends.value;
    point.m -= (sign * (ends.a + ends.b)) / sigma;
    point.mm += (sign * (ends.aa + 2 * ends.ab + ends.bb)) / (sigma * sigma);
    point.a -= sign * (a * ends.a + b * ends.b);
    point.ma += (sign * (ends.a + ends.b + a * ends.aa + (a + b) * ends.ab + b * ends.bb)) / sigma;
    point.aa += sign * (a * ends.a + b * ends.b + a * a * ends.aa + 2 * a * b * ends.ab + b * b * ends.bb);
  }

  const censoredRows = (): LatentRows => ({
    isNormal: true,
    auxiliary: 'logSigma',
    kinds: outcome.map((y) => (y <= lower ? BELOW : y >= upper ? ABOVE : AT)),
    limits: outcome.map((y) => Math.min(upper, Math.max(lower, y))),
  });

  return {
    auxiliary: [{ term: 'sigma', start: Math.log(scale), isLogged: true }],
    scale,
    working: () => outcome,
    constant: () => 0,
    use: ([value]) => ([sigma, logSigma] = [Math.exp(value), value]),
    at(row, m, point) {
      const y = outcome[row];
      point.placeA = 0;
      if (y <= lower || y >= upper) {
        point.value = point.m = point.mm = point.a = point.ma = point.aa = 0;
        return addInterval(y <= lower ? -Infinity : upper, y <= lower ? lower : Infinity, m, 1, point);
      }
      const z = (y - m) / sigma;
      point.value = logNormalDensity(z) - logSigma;
      point.m = z / sigma;
      point.mm = -1 / (sigma * sigma);
      point.a = z * z - 1;
      point.ma = (-2 * z) / sigma;
      point.aa = -2 * z * z;
      if (isTruncated) addInterval(lower, upper, m, -1, point);
    },
    latentRows: isTruncated ? undefined : censoredRows,
    responses: ([value], spread) => [responseOf(limits, Math.hypot(Math.exp(value), spread), isTruncated)],
    latentVariance: ([value]) => Math.exp(2 * value),
  };
}
