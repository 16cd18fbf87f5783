import { quantiles } from '../numerics/statistics/quantiles.ts';
import { range } from '../numerics/algebra/vectors.ts';
import type { Chart } from './figure.ts';
import { exactNumber, multipleOf, roundStep } from './round-numbers.ts';

/** A bin holds its lower edge and not its upper one. */
export interface Bins {
  edges: number[];
  counts: number[];
  width: number;
}

const MOST_AUTOMATIC = 80;

/** Freedman and Diaconis's rule, and no fewer than Sturges's. */
function automaticCount(values: Float64Array, spread: number): number {
  const [lower, upper] = quantiles(values, [0.25, 0.75]);
  const byQuartiles = upper > lower ? (spread * Math.cbrt(values.length)) / (2 * (upper - lower)) : 0;
  return Math.min(MOST_AUTOMATIC, Math.max(byQuartiles, Math.log2(values.length) + 1));
}

/** Bins of a round width, about `wanted` of them. Whole numbers lie in the middle of theirs, never on an edge. */
export function binsOf(values: Float64Array, wanted?: number): Bins {
  const { min, max } = range(values);
  const spread = max - min;
  if (spread <= 1e-10 * Math.abs(max)) {
    const width = roundStep(Math.abs(max) / 10 || 1);
    return { edges: [-1, 1].map((side) => multipleOf(max + (side * width) / 2, 1)), counts: [values.length], width };
  }
  const whole = values.every(Number.isSafeInteger);
  const width = Math.max(whole ? 1 : 0, roundStep(spread / (wanted ?? automaticCount(values, spread)) / 1.5));
  const edge = (index: number): number => multipleOf(width, index) - (whole ? 0.5 : 0);
  let first = Math.floor(min / width) + 1;
  while (edge(first) > min) first--;
  const edges = [edge(first)];
  while (edges[edges.length - 1] <= max) edges.push(edge(first + edges.length));
  const counts = edges.slice(1).map(() => 0);
  for (let i = 0; i < values.length; i++) {
    // The quotient can be off by one for a value on an edge, so the nearest edge decides.
    const nearest = Math.round((values[i] - edges[0]) / width);
    counts[values[i] < edges[nearest] ? nearest - 1 : nearest]++;
  }
  return { edges, counts, width };
}

export function histogramChart({ edges, counts, width }: Bins, label: string, countLabel: string): Chart {
  const data = counts.flatMap((count, bin) => {
    const [x1, x2] = [edges[bin], edges[bin + 1]];
    const name = `${exactNumber(x1)} to ${exactNumber(x2)}: ${exactNumber(count)}`;
    return count > 0 ? [{ x1, x2, y1: 0, y2: count, shade: 0.7, name }] : [];
  });
  const ends = counts.length < 4 && { from: edges[0] - width, to: edges[counts.length] + width };
  return {
    x: { label, whole: Number.isInteger(width), ...ends },
    y: { label: countLabel, from: 0, whole: true },
    marks: [{ kind: 'boxes', role: 0, data }],
  };
}
