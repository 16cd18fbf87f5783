// What the statistics of cointegration are computed from. The bootstrap computes them again for every draw.
import { centred, changesOf } from '../../estimators/long-run/runs.ts';
import { penaltyOf, type LagRule } from '../../estimators/long-run/shared.ts';
import { GramSchmidt } from '../../numerics/gram-schmidt.ts';
import { usualBandwidth } from '../../numerics/kernel-sums.ts';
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

export const DETERMINISTIC_COLUMNS = { none: 0, intercept: 1, trend: 2 };

export function unitSeriesOf(levels: Float64Array[]): UnitSeries {
  const changes = levels.map((series) => changesOf(series));
  return { levels, changes, centredChanges: changes.map((series) => centred(series)) };
}

export const bandwidthOf = ({ levels }: UnitSeries, { bandwidth }: Settings): number =>
  bandwidth ?? usualBandwidth(levels[0].length);

export const mostLags = ({ lags, maxLags }: Pick<Settings, 'lags' | 'maxLags'>): number =>
  typeof lags === 'number' ? lags : maxLags;

/** The given order, or that with the least ln(RSS/rows) + penalty × columns/rows. `fit` leaves out the first `skipped` changes. */
export function lagOrder({ lags, maxLags }: Settings, fit: (lags: number, skipped: number) => GramSchmidt): number {
  if (typeof lags === 'number') return lags;
  let [best, least] = [0, Infinity];
  for (let order = 0; order <= maxLags; order++) {
    const { rss, rows, columns } = fit(order, maxLags);
    const criterion = Math.log(rss / rows) + (penaltyOf(lags, rows) * (columns - 1)) / rows;
    if (criterion < least) [best, least] = [order, criterion];
  }
  return best;
}

/** Δe on its lags and then on the lagged e, without intercept. */
export function dickeyFullerRegression(
  work: GramSchmidt,
  levels: Float64Array,
  changes: Float64Array,
  lags: number,
  skipped = lags,
): GramSchmidt {
  work.start(changes.length - skipped);
  for (let lag = 1; lag <= lags; lag++) work.add(changes, skipped - lag);
  return work.add(levels, skipped).add(changes, skipped);
}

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
