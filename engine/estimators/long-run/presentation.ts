// The blocks of a long-run table, and the picture of a response.
import { zeroRule, type Mark } from '../../figures/figure.ts';
import { shortNumber } from '../../figures/round-numbers.ts';
import type { Coefficient } from '../../model/inference/coefficients.ts';

/** The headings of a table's blocks. */
export const LONG_RUN = 'Long run';
export const SHORT_RUN = 'Short run';

export const inBlock = (terms: readonly string[], block: string): Record<string, string> =>
  Object.fromEntries(terms.map((term) => [term, block]));

/** A response over the horizons, in its 95% band where it has one. */
export function responseMarks(rows: Pick<Coefficient, 'estimate' | 'ciLow' | 'ciHigh'>[]): Mark[] {
  const band = rows.map(({ estimate, ciLow = estimate, ciHigh = estimate }, x) => ({ x, low: ciLow, high: ciHigh }));
  const points = rows.map(({ estimate }, x) => ({ x, y: estimate, name: `Horizon ${x}: ${shortNumber(estimate)}` }));
  const alone: Mark[] = [
    { kind: 'segments', role: 0, data: band.map(({ x, low, high }) => ({ x1: x, x2: x, y1: low, y2: high })) },
    { kind: 'points', role: 0, data: points },
  ];
  const joined: Mark[] = [
    { kind: 'band', role: 0, data: band },
    { kind: 'line', role: 0, pieces: [points] },
  ];
  return [zeroRule('y'), ...(rows.length > 1 ? joined : alone)];
}
