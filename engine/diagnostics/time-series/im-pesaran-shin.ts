import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { defineVariableTest } from '../declaration.ts';
import { normalStatistic } from '../normal-statistic.ts';
import {
  DICKEY_FULLER_STATISTICS,
  dickeyFuller,
  dickeyFullerOptions,
  GROUP,
  purtest,
  requireIntercept,
  UNIT_ROOT,
  xtunitroot,
} from './dickey-fuller.ts';
import { interpolate, meanOf, seriesOf } from './series.ts';
import table from './tables/im-pesaran-shin.json' with { type: 'json' };

export const imPesaranShin = defineVariableTest({
  id: 'im-pesaran-shin',
  label: 'Im-Pesaran-Shin test',
  group: GROUP,
  help: 'Tests for unit roots by the mean of the units’ Dickey-Fuller statistics.',
  citation: 'Im, Pesaran and Shin (2003)',
  statistics: { ...DICKEY_FULLER_STATISTICS, tBar: 'Mean t' },
  options: dickeyFullerOptions,
  code: { r: (words) => purtest(words, 'ips'), stata: (words) => xtunitroot(words, 'ips') },
  /** W = √N (mean t − mean E t) / √(mean Var t), with the tabulated moments (Im, Pesaran and Shin 2003). */
  run(dataset, variable, options) {
    requireIntercept(options.deterministic);
    const { units, stats, warnings, doubt } = dickeyFuller(seriesOf(dataset, variable, options.demean), options);
    const moments = units.map(({ lags, rows: { length } }) => {
      const entries: number[][] = table.rows[options.deterministic].filter(([order]) => order === lags);
      if (entries.length === 0 || entries[0][1] > length)
        throw new Refusal(
          'invalid-option',
          `The published moments do not cover ${counted(lags, 'lag')} with ${counted(length, 'row')}. Use fewer lags.`,
          { field: 'lags' },
        );
      return [2, 3].map((j) =>
        interpolate(
          entries.map((row) => [row[1], row[j]]),
          length,
        ),
      );
    });
    const tBar = meanOf(units, ({ t }) => t);
    const statistic =
      (Math.sqrt(units.length) * (tBar - meanOf(moments, ([mean]) => mean))) /
      Math.sqrt(meanOf(moments, ([, variance]) => variance));
    return { ...normalStatistic(statistic, 'lower'), ...UNIT_ROOT, stats: { ...stats, tBar }, warnings, doubt };
  },
});
