import { choice } from '../../base/options.ts';
import { chiSquareStatistic, type Statistic } from '../../model/inference/wald.ts';
import { twoSidedTail } from '../../numerics/distributions/tails.ts';
import { logNormalCdf } from '../../numerics/distributions/normal.ts';
import { sum } from '../../numerics/algebra/vectors.ts';
import { defineVariableTest } from '../declaration.ts';
import { type Shape, shortness, atThisSize } from '../doubts.ts';
import { normalStatistic } from '../normal-statistic.ts';
import {
  DICKEY_FULLER_STATISTICS,
  dickeyFuller,
  dickeyFullerOptions,
  GROUP,
  purtest,
  UNIT_ROOT,
  USE_IPS,
  xtunitroot,
} from './dickey-fuller.ts';
import { seriesOf, type Deterministic } from './series.ts';
import table from './tables/mackinnon.json' with { type: 'json' };

/** The normal quantile of a Dickey-Fuller statistic's p-value. Beyond the ends the polynomials turn back. */
function normalScore(t: number, deterministic: Deterministic): number {
  const [lowest, turn, highest, ...coefficients] = table.rows[deterministic][0];
  const confined = Math.min(highest ?? Infinity, Math.max(Number(lowest), t));
  return sum(
    (confined <= Number(turn) ? coefficients.slice(0, 3) : coefficients.slice(3)).map(
      (c, power) => Number(c) * confined ** power,
    ),
  );
}

const minusTwoLogs = (scores: number[]): number => -2 * sum(scores.map(logNormalCdf));

/** Fisher's −2 Σ log p (Maddala and Wu 1999), and its standardised, inverse normal and logit forms (Choi 2001). */
const COMBINATIONS = {
  'maddala-wu': (scores) => chiSquareStatistic(minusTwoLogs(scores), 2 * scores.length),
  standardized: (scores) =>
    normalStatistic((minusTwoLogs(scores) - 2 * scores.length) / (2 * Math.sqrt(scores.length)), 'upper'),
  'inverse-normal': (scores) => normalStatistic(sum(scores) / Math.sqrt(scores.length), 'lower'),
  logit(scores) {
    const df = 5 * scores.length + 4;
    const statistic =
      Math.sqrt((3 * df) / (Math.PI ** 2 * scores.length * (df - 2))) *
      sum(scores.map((z) => logNormalCdf(z) - logNormalCdf(-z)));
    const tail = twoSidedTail(statistic, df) / 2;
    return { distribution: 't', statistic, df: [df], pValue: statistic < 0 ? tail : 1 - tail };
  },
} satisfies Record<string, (scores: number[]) => Statistic>;

/** The p-values are those of long series. Their logarithms magnify the error in the tail, which the normal scores do not. */
function isTooShort(
  shape: Shape,
  { combination, deterministic }: { combination: string; deterministic: Deterministic },
): boolean {
  const most = deterministic === 'trend' ? 0.08 : 0.2;
  return combination !== 'inverse-normal' && shortness(shape) > most;
}

export const fisher = defineVariableTest({
  id: 'fisher',
  label: 'Fisher-type test',
  group: GROUP,
  help: 'Tests for unit roots by combining the p-values of the units’ Dickey-Fuller tests.',
  citation: 'Maddala and Wu (1999); Choi (2001); MacKinnon (1994)',
  statistics: DICKEY_FULLER_STATISTICS,
  options: {
    combination: choice(
      {
        'maddala-wu': 'Maddala-Wu',
        standardized: 'Standardised, for many units',
        'inverse-normal': 'Inverse normal',
        logit: 'Logit',
      },
      { label: 'Combination', help: 'How the p-values are combined.' },
    ),
    ...dickeyFullerOptions,
  },
  code: {
    r: (words) =>
      purtest(
        words,
        { standardized: 'Pm', 'inverse-normal': 'invnormal', logit: 'logit' }[String(words.options.combination)] ??
          'madwu',
        'With urca installed, plm takes its p-values from later tables.',
      ),
    stata: (words) => typeof words.options.lags === 'number' && xtunitroot(words, 'fisher', 'dfuller'),
  },
  run(dataset, variable, options) {
    const { units, stats, warnings, shape, doubt } = dickeyFuller(seriesOf(dataset, variable, options.demean), options);
    return {
      ...COMBINATIONS[options.combination](units.map(({ t }) => normalScore(t, options.deterministic))),
      ...UNIT_ROOT,
      doubt:
        doubt || (isTooShort(shape, options) && atThisSize(shape, `Use the inverse normal combination. ${USE_IPS}`)),
      stats,
      warnings,
    };
  },
});
