// The mean outcome of each cohort in each period.
import type { TreatedRows } from './sample.ts';

export interface Group {
  /** Infinity for the never treated, and −Infinity for all those treated from the sample's first period on. */
  start: number;
  /** "2006", "never" or "always". */
  name: string;
  units: number;
  /** By period; NaN where it has no row. */
  means: Float64Array;
}

/** In order of treatment. The means are weighted if the model is. */
export function groupsOf({ design, starts, nameOf }: TreatedRows): Group[] {
  const { sample, outcome, weights } = design;
  const { units, periods } = sample;
  const tallies = new Map<number, { units: number; totals: Float64Array; masses: Float64Array }>();
  starts.forEach((own, i) => {
    const start = own <= periods.positions[0] ? -Infinity : own;
    const tally = tallies.get(start) ?? {
      units: 0,
      totals: new Float64Array(periods.count),
      masses: new Float64Array(periods.count),
    };
    const weight = weights?.[i] ?? 1;
    tally.units += Number(units.codes[i] !== units.codes[i - 1]);
    tally.totals[periods.codes[i]] += weight * outcome.values[i];
    tally.masses[periods.codes[i]] += weight;
    tallies.set(start, tally);
  });
  return [...tallies]
    .sort(([a], [b]) => a - b)
    .map(([start, { units: count, totals, masses }]) => ({
      start,
      name: Number.isFinite(start) ? nameOf(start) : start > 0 ? 'never' : 'always',
      units: count,
      means: totals.map((total, period) => total / masses[period]),
    }));
}
