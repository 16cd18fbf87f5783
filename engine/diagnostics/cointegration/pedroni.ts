// Pedroni's (1999, 2004) seven statistics, from the residuals of each unit's own regression in levels.
import { centred, changesOf } from '../../estimators/long-run/runs.ts';
import { GramSchmidt } from '../../numerics/algebra/gram-schmidt.ts';
import { conditionalVariance, longRunCovariance, longRunProduct } from '../../numerics/statistics/kernel-sums.ts';
import { dickeyFullerRegression, lagOrder } from '../time-series/dickey-fuller-regression.ts';
import { bandwidthOf, levelsRegression, totalOf, type Settings, type Statistics, type UnitSeries } from './series.ts';
import table from './tables/pedroni.json' with { type: 'json' };

const work = new GramSchmidt();

/** The scaled sums Σe² and ΣeΔe of a unit, and the variance that goes with them. */
interface Sums {
  squares: number;
  products: number;
  variance: number;
}

interface Pieces {
  /** Corrected for serial correlation by a kernel, and by lags. */
  pp: Sums;
  adf: Sums;
  /** The inverse of the conditional long-run variance of the outcome's changes. */
  weight: number;
  lags: number;
}

function piecesOf(unit: UnitSeries, settings: Settings): Pieces {
  const bandwidth = bandwidthOf(unit, settings);
  const residuals = levelsRegression(work, unit.levels, settings.deterministic).residuals();
  const changes = changesOf(residuals);
  const periods = changes.length;

  const plain = dickeyFullerRegression(work, residuals, changes, 0).lastRegressor;
  const errors = work.residuals();
  centred(errors, errors);
  const [shortRun, longRun] = [longRunProduct(errors, errors, 0), longRunProduct(errors, errors, bandwidth)];

  const lags = lagOrder(settings, (order, skipped) => dickeyFullerRegression(work, residuals, changes, order, skipped));
  const { rows, rss, lastRegressor: net } = dickeyFullerRegression(work, residuals, changes, lags);
  return {
    pp: {
      squares: plain.squares / periods ** 2,
      products: (plain.coefficient * plain.squares) / periods - (longRun - shortRun) / 2,
      variance: longRun,
    },
    adf: {
      squares: net.squares / rows ** 2,
      products: (net.coefficient * net.squares) / rows,
      variance: rss / (rows - lags - 1),
    },
    weight: 1 / conditionalVariance(longRunCovariance(unit.centredChanges, bandwidth)),
    lags,
  };
}

export const pedroniStatistics: Statistics = (units, settings) => {
  const pieces = units.map((unit) => piecesOf(unit, settings));
  const count = units.length;
  const root = Math.sqrt(count);
  const pooled = (kind: 'pp' | 'adf', part: keyof Sums): number =>
    totalOf(pieces, (unit) => unit.weight * unit[kind][part]);
  const panelT = (kind: 'pp' | 'adf'): number =>
    pooled(kind, 'products') / Math.sqrt((pooled(kind, 'variance') / count) * pooled(kind, 'squares'));
  const groupT = (kind: 'pp' | 'adf'): number =>
    totalOf(pieces, ({ [kind]: own }) => own.products / Math.sqrt(own.variance * own.squares)) / root;
  const values = {
    'group-adf': groupT('adf'),
    'group-pp': groupT('pp'),
    'group-rho': totalOf(pieces, ({ pp }) => pp.products / pp.squares) / root,
    'panel-adf': panelT('adf'),
    'panel-pp': panelT('pp'),
    'panel-rho': (root * pooled('pp', 'products')) / pooled('pp', 'squares'),
    'panel-v': (count * root) / pooled('pp', 'squares'),
  };
  const moments: Record<string, number[][]> = table.rows[settings.deterministic];
  const standardised = Object.entries(values).map(([name, value]) => {
    const [mean, variance] = moments[name.replace('adf', 'pp')][units[0].levels.length - 2];
    return [name, (value - root * mean) / Math.sqrt(variance)];
  });
  return {
    values,
    statistics: Object.fromEntries(standardised),
    stats: { meanLags: totalOf(pieces, ({ lags }) => lags) / count },
  };
};
