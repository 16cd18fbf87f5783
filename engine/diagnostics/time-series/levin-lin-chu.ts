import * as z from 'zod';
import { option } from '../../model/options.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import { dot, gather, sum } from '../../numerics/vectors.ts';
import { defineVariableTest } from '../declaration.ts';
import { normalStatistic } from '../normal-statistic.ts';
import {
  correctionOption,
  DICKEY_FULLER_STATISTICS,
  dickeyFuller,
  dickeyFullerOptions,
  GROUP,
  purtest,
  UNIT_ROOT,
  xtunitroot,
} from './dickey-fuller.ts';
import { bartlettSum, interpolate, meanOf, predictorsAt, requireBalanced, seriesOf } from './series.ts';
import table from './tables/levin-lin-chu.json' with { type: 'json' };

const REJECTS_TOO_OFTEN =
  'Levin-Lin-Chu with deterministic terms rejects true unit roots too often. Confirm a rejection with another test.';

export const levinLinChu = defineVariableTest({
  id: 'levin-lin-chu',
  label: 'Levin-Lin-Chu test',
  group: GROUP,
  help: 'Tests for unit roots against one autoregressive coefficient common to all units.',
  citation: 'Levin, Lin and Chu (2002)',
  statistics: { ...DICKEY_FULLER_STATISTICS, coefficient: 'Coefficient', tUnadjusted: 'Unadjusted t' },
  options: {
    ...dickeyFullerOptions,
    dfCorrection: correctionOption(false),
    bandwidth: option(z.int().min(0).optional(), 'integer', {
      label: 'Bandwidth',
      help: 'Of the long-run variance.',
      whenAbsent: '3.21 times the cube root of the periods',
      advanced: true,
    }),
  },
  code: {
    r: (words) => purtest(words, 'levinlin', 'plm reads the table of adjustments at another length.'),
    stata: (words) => xtunitroot(words, 'llc'),
  },
  run(dataset, variable, options) {
    const { deterministic } = options;
    const series = seriesOf(dataset, variable, options.demean);
    const periods = requireBalanced(series, 'Levin-Lin-Chu');
    const { units, terms, stats, warnings } = dickeyFuller(series, options, 3);
    const { bandwidth = Math.round(3.21 * Math.cbrt(periods)) } = options;
    const net = (values: Float64Array, rows: Int32Array, columns: Float64Array[]): Float64Array => {
      const predictors = predictorsAt(series.sample, rows, deterministic, columns);
      return predictors.length > 0 ? leastSquares(gather(values, rows), predictors).residuals : gather(values, rows);
    };
    const parts = units.map(({ rows, lags, sigma }) => {
      const [e, v] = [terms.change, terms.level].map((values) =>
        net(values, rows, terms.lagged.slice(0, lags)).map((value) => value / sigma),
      );
      const differences = net(
        terms.change,
        Int32Array.from({ length: periods - 1 }, (_, t) => rows[0] - lags + t),
        [],
      );
      return {
        ee: dot(e, e),
        ev: dot(e, v),
        vv: dot(v, v),
        ratio: Math.sqrt(bartlettSum(differences, bandwidth) / (periods - 1)) / sigma,
      };
    });
    const [ee, ev, vv] = (['ee', 'ev', 'vv'] as const).map((key) => sum(parts.map((part) => part[key])));
    const coefficient = ev / vv;
    const rss = ee - coefficient * ev;
    const error = Math.sqrt(rss / (stats.nobs - Number(options.dfCorrection)) / vv);
    const [mean, deviation] = [1, 2].map((j) =>
      interpolate(
        table.rows[deterministic].map((row) => [row[0], row[j]]),
        stats.nobs / units.length,
      ),
    );
    const shift = (stats.nobs * meanOf(parts, ({ ratio }) => ratio) * error * mean) / (rss / stats.nobs);
    return {
      ...normalStatistic((coefficient / error - shift) / deviation, 'lower'),
      ...UNIT_ROOT,
      stats: { ...stats, coefficient, tUnadjusted: coefficient / error, bandwidth },
      warnings: deterministic === 'none' ? warnings : [...warnings, REJECTS_TOO_OFTEN],
      resolved: { bandwidth },
    };
  },
});
