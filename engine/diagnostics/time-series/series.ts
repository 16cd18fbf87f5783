// A variable as time series, one for each unit, and regressions on its lags.
import { checkpoint } from '../../base/progress.ts';
import { blaming, Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import type { Dataset } from '../../data/dataset.ts';
import { numbersOf } from '../../data/expression/values.ts';
import { demean } from '../../data/group-means.ts';
import { requireTimeOrder } from '../../data/panel.ts';
import { laggedPositions, sampleOf, shapeOf, type Sample } from '../../data/sample.ts';
import { interceptOf } from '../../model/terms.ts';
import { asPredictor, type Predictor } from '../../numerics/least-squares.ts';
import { gather } from '../../numerics/vectors.ts';

export type Deterministic = 'none' | 'intercept' | 'trend';

export interface Series {
  sample: Sample;
  values: Float64Array;
}

export function valuesOf(dataset: Dataset, variable: string, field = 'variable'): Float64Array {
  return blaming(field, () => numbersOf(dataset.variable(variable), { type: 'name', name: variable }));
}

export function seriesOf(dataset: Dataset, variable: string, lessPeriodMeans = false): Series {
  requireTimeOrder(dataset.panel);
  const all = valuesOf(dataset, variable);
  const sample = sampleOf(
    dataset.panel,
    dataset.sample.rows.filter((row) => Number.isFinite(all[row])),
  );
  if (sample.size === 0) throw new Refusal('no-rows', `"${variable}" is missing in all rows. Choose another variable.`);
  const values = gather(all, sample.rows);
  return { sample, values: lessPeriodMeans ? demean(values, sample.periods) : values };
}

/** NaN where the sample lacks that period. */
export function lagOf({ sample, values }: Series, steps: number): Float64Array {
  const positions = laggedPositions(sample, steps);
  const lagged = new Float64Array(positions.length);
  for (let i = 0; i < lagged.length; i++) lagged[i] = positions[i] < 0 ? NaN : values[positions[i]];
  return lagged;
}

/** For each unit, its positions at which all `columns` exist. */
export function usableRows({ units }: Sample, columns: Float64Array[]): Int32Array[] {
  checkpoint();
  const usable = new Int32Array(units.codes.length);
  let [row, count] = [0, 0];
  return Array.from(units.sizes, (size) => {
    const first = count;
    for (const end = row + size; row < end; row++) {
      let j = 0;
      while (j < columns.length && Number.isFinite(columns[j][row])) j++;
      if (j === columns.length) usable[count++] = row;
    }
    return usable.subarray(first, count);
  });
}

/** The deterministic terms and then `columns`, at some of a unit's positions. */
export function predictorsAt(
  { periods }: Sample,
  rows: Int32Array,
  deterministic: Deterministic,
  columns: Float64Array[],
): Predictor[] {
  const trend =
    deterministic === 'trend' ? [new Float64Array(rows).map((i) => periods.positions[periods.codes[i]])] : [];
  return [
    ...(deterministic === 'none' ? [] : [interceptOf(rows.length)]),
    ...[...trend, ...columns.map((values) => gather(values, rows))].map(asPredictor),
  ];
}

export function requireBalanced({ sample }: Series, test: string): number {
  const { shortest, longest, gaps } = shapeOf(sample);
  if (shortest === longest && gaps === 0) return longest;
  throw new Refusal(
    'unbalanced',
    `${test} needs a balanced series: equally many consecutive values for every unit. Filter the data, or use Im-Pesaran-Shin or Fisher.`,
  );
}

/** The units that have a result, and what must be said about the others and about gaps. */
export function usableUnits<Result>(
  sample: Sample,
  results: (Result | undefined)[],
  need: string,
): { units: Result[]; warnings: string[] } {
  const units = results.filter((result) => result !== undefined);
  if (units.length < 2)
    throw new Refusal(
      'too-few-periods',
      `The series is too short, or constant: fewer than two units have ${need} that vary. Use fewer lags, or more periods.`,
    );
  const omitted = results.flatMap((result, unit) => (result === undefined ? [sample.units.nameOf(unit)] : []));
  const { gaps } = shapeOf(sample);
  const warnings = [
    ...(omitted.length > 0
      ? [`${counted(omitted.length, 'unit')} left out, for lack of ${need} that vary: ${listed(omitted)}.`]
      : []),
    ...(gaps > 0 ? [`The series has ${counted(gaps, 'gap')}, while the test’s distribution assumes none.`] : []),
  ];
  return { units, warnings };
}

/** Bartlett's weighted sum of the autocovariances, not yet divided by the length. */
export function bartlettSum(values: Float64Array, bandwidth: number): number {
  let total = 0;
  for (let lag = 0; lag <= Math.min(bandwidth, values.length); lag++)
    for (let t = lag; t < values.length; t++)
      total += (lag === 0 ? 1 : 2 * (1 - lag / (bandwidth + 1))) * values[t] * values[t - lag];
  return total;
}

export const meanOf = <Item>(items: Item[], value: (item: Item) => number): number =>
  items.reduce((total, item) => total + value(item), 0) / items.length;

/** Linear between ascending knots; the first or last value holds beyond them. */
export function interpolate(knots: [x: number, y: number][], x: number): number {
  const above = knots.findIndex(([at]) => at >= x);
  if (above <= 0) return knots[above < 0 ? knots.length - 1 : 0][1];
  const [[x0, y0], [x1, y1]] = [knots[above - 1], knots[above]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
