import { integer, switchedOn } from '../../base/options.ts';
import { positionsByLevel } from '../../model/fitting/unit-regressions.ts';
import { longRunVariance } from '../../numerics/statistics/kernel-sums.ts';
import { leastSquares, noiseOf } from '../../numerics/algebra/least-squares.ts';
import { dot, gather } from '../../numerics/algebra/vectors.ts';
import { defineVariableTest } from '../declaration.ts';
import { shortness, atThisSize } from '../doubts.ts';
import { normalStatistic } from '../normal-statistic.ts';
import {
  correctionOption,
  GROUP,
  purtest,
  requireIntercept,
  seriesOptions,
  USE_IPS,
  xtunitroot,
} from './dickey-fuller.ts';
import { meanOf, predictorsAt, requireBalanced, seriesOf, usableUnits } from './series.ts';

export const hadri = defineVariableTest({
  id: 'hadri',
  label: 'Hadri test',
  group: GROUP,
  help: 'Tests for stationarity, against a unit root in some of the series.',
  citation: 'Hadri (2000)',
  statistics: { lm: 'LM' },
  options: {
    ...seriesOptions,
    heteroskedastic: switchedOn({ label: 'Unequal variances', help: 'Each unit has its own variance.' }),
    bandwidth: integer(0, 0, {
      label: 'Bandwidth',
      help: 'The lags in the long-run variance; 0 assumes no serial correlation.',
    }),
    dfCorrection: correctionOption(true),
  },
  code: {
    r: (words) => words.options.bandwidth === 0 && purtest(words, 'hadri'),
    stata: (words) =>
      xtunitroot(
        words,
        'hadri',
        words.options.bandwidth === 0
          ? Boolean(words.options.heteroskedastic) && 'robust'
          : `kernel(bartlett ${words.options.bandwidth})`,
      ),
  },
  /** The units' mean of Σ S²ₜ / (T² σ²), for partial sums S of the residuals, standardised by its limiting moments (Hadri 2000). */
  run(dataset, variable, { deterministic, demean, heteroskedastic, bandwidth, dfCorrection }) {
    requireIntercept(deterministic);
    const series = seriesOf(dataset, variable, demean);
    const periods = requireBalanced(series, 'Hadri’s test');
    const results = positionsByLevel(series.sample.units).map((rows) => {
      const values = gather(series.values, rows);
      const { residuals, kept, rss } = leastSquares(values, predictorsAt(series.sample, rows, deterministic, []));
      let running = 0;
      const partialSums = residuals.map((residual) => (running += residual));
      const variance =
        (longRunVariance(residuals, bandwidth) * residuals.length) / (periods - (dfCorrection ? kept.length : 0));
      return periods > 3 && rss > periods * noiseOf(values) ** 2
        ? { squares: dot(partialSums, partialSums) / periods ** 2, variance }
        : undefined;
    });
    const { units, warnings } = usableUnits(series.sample, results, '4 rows');
    const common = meanOf(units, ({ variance }) => variance);
    const lm = meanOf(units, ({ squares, variance }) => squares / (heteroskedastic ? variance : common));
    const [mean, variance] = deterministic === 'trend' ? [1 / 15, 11 / 6300] : [1 / 6, 1 / 45];
    const shape = { units: units.length, periods };
    const fault = bandwidth > 0 ? undefined : 'hardly ever rejects';
    return {
      ...normalStatistic((lm - mean) * Math.sqrt(units.length / variance), 'upper'),
      hypothesis: 'Every unit’s series is stationary.',
      verdicts: {
        rejected:
          'The test points to a unit root in some series, or to more serial correlation than the bandwidth allows for.',
        retained: 'There is no evidence of a unit root.',
      },
      doubt: shortness(shape) > 0.3 && atThisSize(shape, `Test for unit roots instead. ${USE_IPS}`, fault),
      stats: { nUnits: units.length, nobs: units.length * periods, lm },
      warnings,
    };
  },
});
