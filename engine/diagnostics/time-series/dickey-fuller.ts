// Each unit's augmented Dickey-Fuller regression, and what the tests built on them share.
import * as z from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { rCall, rFlag, rIndex, stataCommand, type Commands, type TestWords } from '../../model/code/declaration.ts';
import { choice, flag, integer, option, type OptionsOf } from '../../model/options.ts';
import { leastSquares, type LeastSquares } from '../../numerics/least-squares.ts';
import { inner } from '../../numerics/matrix.ts';
import { difference, gather, range } from '../../numerics/vectors.ts';
import { lagOf, meanOf, predictorsAt, usableRows, usableUnits, type Deterministic, type Series } from './series.ts';
import { type Shape, shapeOfRows, shortness, atThisSize } from '../doubts.ts';

export const FEWEST_ROWS = 10;
export const USE_IPS = 'Im-Pesaran-Shin with a fixed number of lags holds its level, given ten usable periods.';
export const GROUP = 'Unit roots and causality';

export const seriesOptions = {
  deterministic: choice(
    { intercept: 'Intercept', trend: 'Trend', none: 'None' },
    { label: 'Deterministic terms', help: 'What each unit’s regression has besides the series.' },
  ),
  demean: flag({ label: 'Subtract period means', help: 'Removes shocks that hit all units alike.' }),
};

export const correctionOption = (isDefault: boolean): z.ZodDefault<z.ZodBoolean> =>
  option(z.boolean().default(isDefault), 'flag', {
    label: 'Correct for degrees of freedom',
    help: 'Divides sums of squares by them, not by the rows.',
    advanced: true,
  });

export const dickeyFullerOptions = {
  ...seriesOptions,
  lags: option(z.union([z.int().min(0), z.enum(['aic', 'bic', 'hall'])]).default(1), 'lag-order', {
    label: 'Lags',
    help: 'The number of lagged differences, or a rule that picks it for each unit.',
  }),
  maxLags: integer(4, 0, { label: 'Most lags', help: 'The longest order that a rule may pick.', advanced: true }),
  dfCorrection: correctionOption(true),
};

export const UNIT_ROOT = {
  hypothesis: 'Every unit’s series has a unit root.',
  verdicts: {
    rejected: 'The test favours stationarity, for at least some of the series.',
    retained: 'The series may have unit roots; in levels, a regression may then be spurious.',
  },
};

export interface UnitRegression extends LeastSquares {
  lags: number;
  rows: Int32Array;
  /** Of the lagged level. */
  t: number;
  sigma: number;
}

export interface Terms {
  change: Float64Array;
  level: Float64Array;
  lagged: Float64Array[];
}

export function termsOf(series: Series, lags: number): Terms {
  if (lags >= range(series.sample.units.sizes).max)
    throw new Refusal('too-few-periods', `The series is too short for ${lags} lags. Use fewer lags, or more periods.`);
  const level = lagOf(series, 1);
  const change = difference(series.values, level);
  return { change, level, lagged: Array.from({ length: lags }, (_, j) => lagOf({ ...series, values: change }, j + 1)) };
}

/** The t ratio is that of the last column. Nothing if it cannot be had. */
export function regressChange(
  { sample }: Series,
  change: Float64Array,
  rows: Int32Array,
  deterministic: Deterministic,
  columns: Float64Array[],
  corrects: boolean,
): Omit<UnitRegression, 'lags'> | undefined {
  const predictors = predictorsAt(sample, rows, deterministic, columns);
  if (rows.length <= predictors.length) return undefined;
  const solution = leastSquares(gather(change, rows), predictors);
  const last = solution.kept.length - 1;
  if (solution.kept[last] !== predictors.length - 1 || !(solution.rss > 1e-20 * solution.tss)) return undefined;
  const sigma = Math.sqrt(solution.rss / (rows.length - (corrects ? last + 1 : 0)));
  return Object.assign(solution, {
    rows,
    sigma,
    t: solution.coefficients[last] / sigma / Math.sqrt(inner(solution.root[last], solution.root[last])),
  });
}

type Options = OptionsOf<typeof dickeyFullerOptions>;

function chooseLags(
  series: Series,
  { change, level, lagged }: Terms,
  rows: Int32Array,
  { lags: rule, deterministic, dfCorrection }: Options,
): number {
  const fits = [...lagged, level].map((_, order) =>
    regressChange(series, change, rows, deterministic, [level, ...lagged.slice(0, order)], dfCorrection),
  );
  if (rule === 'hall')
    return Math.max(
      0,
      fits.findLastIndex((fit) => fit && Math.abs(fit.t) >= 1.96),
    );
  const penalty = rule === 'aic' ? 2 : Math.log(rows.length);
  const criteria = fits.map((fit) =>
    fit ? Math.log(fit.rss / rows.length) + (fit.kept.length * penalty) / rows.length : Infinity,
  );
  return criteria.indexOf(Math.min(...criteria));
}

export interface DickeyFuller {
  units: UnitRegression[];
  terms: Terms;
  warnings: string[];
  stats: Record<string, number>;
  shape: Shape;
  /** Set where a rule picks the lags of series that are too short for it. */
  doubt: string | false;
}

/** Each unit's Δy on its lagged level, its lagged changes and the deterministic terms (Dickey and Fuller 1979). */
export function dickeyFuller(series: Series, options: Options, fewest = FEWEST_ROWS): DickeyFuller {
  const { lags: given, maxLags, deterministic, dfCorrection } = options;
  const terms = termsOf(series, typeof given === 'number' ? given : maxLags);
  const { change, level, lagged } = terms;
  const rowsByOrder = [...lagged, level].map((_, order) =>
    usableRows(series.sample, [change, ...lagged.slice(0, order)]),
  );
  const results = rowsByOrder[lagged.length].map((common, unit) => {
    if (common.length < fewest) return undefined;
    const lags = typeof given === 'number' ? given : chooseLags(series, terms, common, options);
    const fit = regressChange(
      series,
      change,
      rowsByOrder[lags][unit],
      deterministic,
      [...lagged.slice(0, lags), level],
      dfCorrection,
    );
    return fit && Object.assign(fit, { lags });
  });
  const { units, warnings } = usableUnits(series.sample, results, `${fewest} usable rows`);
  const nobs = units.reduce((total, { rows }) => total + rows.length, 0);
  const shape = { units: units.length, periods: shapeOfRows(series.sample).periods };
  const doubt =
    typeof given === 'string' &&
    shortness(shape) > 0.06 &&
    atThisSize(shape, `That comes from choosing the lags by a rule. ${USE_IPS}`);
  const stats = { nUnits: units.length, nobs, meanLags: meanOf(units, ({ lags }) => lags) };
  return { units, terms, warnings, stats, shape, doubt };
}

export function requireIntercept(deterministic: Deterministic): void {
  if (deterministic === 'none')
    throw new Refusal(
      'invalid-option',
      'This test needs an intercept. Set "deterministic" to "intercept" or "trend".',
      { field: 'deterministic' },
    );
}

export function purtest(words: TestWords, test: string, caveat?: string): Commands | false {
  const { deterministic, demean, lags, maxLags, dfCorrection, heteroskedastic } = words.options;
  const order =
    typeof lags === 'string'
      ? [`lags = "${{ aic: 'AIC', bic: 'SIC', hall: 'Hall' }[lags]}"`, `pmax = ${maxLags}`]
      : [lags === undefined ? `Hcons = ${rFlag(heteroskedastic)}` : `lags = ${lags}`];
  const series = `pdata.frame(${words.rows}, ${rIndex(words)})$${words.subject}`;
  return (
    !demean && {
      lines: [
        rCall(
          'purtest',
          series,
          `test = "${test}"`,
          `exo = "${deterministic}"`,
          ...order,
          `dfcor = ${rFlag(dfCorrection)}`,
        ),
      ],
      needs: ['plm'],
      caveats: [caveat],
    }
  );
}

export function xtunitroot(
  { subject, rows, options }: TestWords,
  test: string,
  ...more: (string | false)[]
): Commands | false {
  const { deterministic, demean, lags, maxLags } = options;
  const order = lags !== undefined && `lags(${typeof lags === 'string' ? `${lags} ${maxLags}` : lags})`;
  return (
    lags !== 'hall' && {
      lines: [
        stataCommand(
          `xtunitroot ${test} ${subject}${rows}`,
          deterministic === 'trend' ? 'trend' : deterministic === 'none' && 'noconstant',
          Boolean(demean) && 'demean',
          order,
          ...more,
        ),
      ],
      caveats: ['Stata’s finite-sample conventions may differ.'],
    }
  );
}

export const DICKEY_FULLER_STATISTICS = { meanLags: 'Mean lag order' };
