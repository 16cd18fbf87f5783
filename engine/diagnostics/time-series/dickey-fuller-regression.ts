// The regression that tests of unit roots and of cointegration share (Dickey and Fuller 1979), and the choice of its lags.
import { type LagRule, penaltyOf } from '../../estimators/long-run/options.ts';
import { GramSchmidt } from '../../numerics/algebra/gram-schmidt.ts';

export const DETERMINISTIC_COLUMNS = { none: 0, intercept: 1, trend: 2 };

/** Completes `work` to a regression of the changes on their lags and, last, on the lagged levels. */
export function withDickeyFullerTerms(
  work: GramSchmidt,
  levels: Float64Array,
  changes: Float64Array,
  lags: number,
  skipped = 0,
): GramSchmidt {
  for (let lag = 1; lag <= lags; lag++) work.add(changes, skipped - lag);
  return work.add(levels, skipped).add(changes, skipped);
}

/** For a series without gaps and without deterministic terms. The first `skipped` changes serve only as lags. */
export function dickeyFullerRegression(
  work: GramSchmidt,
  levels: Float64Array,
  changes: Float64Array,
  lags: number,
  skipped = lags,
): GramSchmidt {
  return withDickeyFullerTerms(work.start(changes.length - skipped), levels, changes, lags, skipped);
}

type Fitted = Pick<GramSchmidt, 'rss' | 'rows' | 'rank'>;

/** The given order, or that with the least ln(RSS/rows) + penalty × rank/rows. `fit` leaves out the first `skipped` changes. */
export function lagOrder(
  { lags, maxLags }: { lags: number | LagRule; maxLags: number },
  fit: (lags: number, skipped: number) => Fitted | undefined,
): number {
  if (typeof lags === 'number') return lags;
  let [best, least] = [0, Infinity];
  for (let order = 0; order <= maxLags; order++) {
    const fitted = fit(order, maxLags);
    if (!fitted) continue;
    const { rss, rows, rank } = fitted;
    const criterion = Math.log(rss / rows) + (penaltyOf(lags, rows) * rank) / rows;
    if (criterion < least) [best, least] = [order, criterion];
  }
  return best;
}
