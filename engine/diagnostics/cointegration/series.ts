// What the statistics of cointegration are computed from. The bootstrap computes them again for every draw.
import { centred, changesOf } from '../../estimators/long-run/runs.ts';
import type { LagRule } from '../../estimators/long-run/options.ts';
import { GramSchmidt } from '../../numerics/algebra/gram-schmidt.ts';
import { usualBandwidth } from '../../numerics/statistics/kernel-sums.ts';
import { DETERMINISTIC_COLUMNS } from '../time-series/dickey-fuller-regression.ts';
import type { Deterministic } from '../time-series/series.ts';

/** A unit's run. Each list has the outcome and then the regressors. */
export interface UnitSeries {
  levels: Float64Array[];
  changes: Float64Array[];
  centredChanges: Float64Array[];
}

export interface Settings {
  deterministic: Deterministic;
  lags: number | LagRule;
  maxLags: number;
  leads: number;
  bandwidth?: number;
}

export interface Computed {
  /** By the name of the statistic: as defined, and standardised. */
  values: Record<string, number>;
  statistics: Record<string, number>;
  stats: Record<string, number>;
}

export type Statistics = (units: UnitSeries[], settings: Settings) => Computed;

export function unitSeriesOf(levels: Float64Array[]): UnitSeries {
  const changes = levels.map((series) => changesOf(series));
  return { levels, changes, centredChanges: changes.map((series) => centred(series)) };
}

export const bandwidthOf = ({ levels }: UnitSeries, { bandwidth }: Settings): number =>
  bandwidth ?? usualBandwidth(levels[0].length);

export const mostLags = ({ lags, maxLags }: Pick<Settings, 'lags' | 'maxLags'>): number =>
  typeof lags === 'number' ? lags : maxLags;

/** y on the deterministic terms and x. */
export function levelsRegression(
  work: GramSchmidt,
  [outcome, ...regressors]: Float64Array[],
  deterministic: Deterministic,
): GramSchmidt {
  work.start(outcome.length).addDeterministic(DETERMINISTIC_COLUMNS[deterministic]);
  for (const regressor of regressors) work.add(regressor);
  return work.add(outcome);
}

export function totalOf<Item>(items: Item[], value: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += value(item);
  return total;
}
