// Options and wording that the long-run methods have in common.
import * as z from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { counted, grouped } from '../../base/wording.ts';
import type { Sample } from '../../data/sample.ts';
import { zeroRule, type Mark } from '../../figures/figure.ts';
import { shortNumber } from '../../figures/round-numbers.ts';
import type { Covariance, CovarianceSpec } from '../../model/covariance/declaration.ts';
import { ownCovariance } from '../../model/covariance/index.ts';
import { describeClusters } from '../../model/covariance/own-clusters.ts';
import { indexEffects } from '../../model/effects.ts';
import { effectsOf, type Effect } from '../../model/form.ts';
import type { Coefficient } from '../../model/inference.ts';
import { flag, integer, list, option } from '../../model/options.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { range } from '../../numerics/vectors.ts';

export const GROUP = 'Long run';
/** The headings of a table's blocks. */
export const LONG_RUN = 'Long run';
export const SHORT_RUN = 'Short run';
/** Below this many periods a unit, estimates of the long run are biased enough to mislead. */
export const ENOUGH_PERIODS = 20;

export const demeanOption = {
  demean: flag({ label: 'Subtract period means', help: 'Removes shocks that hit all units alike.', advanced: true }),
};

export const bandwidthOption = {
  bandwidth: option(z.int().min(0).optional(), 'integer', {
    label: 'Bandwidth',
    help: 'The farthest autocovariance in the long-run variances, with Bartlett’s weights.',
    whenAbsent: 'by each unit’s length',
    advanced: true,
  }),
};

export type LagRule = 'aic' | 'bic';

/** A number of lags from `least` on, or a criterion that picks it. */
export function lagOptions(
  least: number,
  help: string,
): {
  lags: z.ZodDefault<z.ZodType<number | LagRule>>;
  maxLags: z.ZodDefault<z.ZodInt>;
} {
  const orders = Array.from({ length: 9 - least }, (_, j) => String(least + j));
  return {
    lags: option(z.union([z.int().min(least), z.enum(['aic', 'bic'])]).default(1), 'lag-order', {
      label: 'Lags',
      help,
      choices: { ...Object.fromEntries(orders.map((order) => [order, order])), aic: 'By AIC', bic: 'By BIC' },
    }),
    maxLags: integer(2, least, {
      label: 'Most lags',
      help: 'The longest order that the criterion may pick.',
      when: { lags: ['aic', 'bic'] },
    }),
  };
}

/** What a criterion charges for each column (Akaike 1974; Schwarz 1978). */
export const penaltyOf = (rule: LagRule, rows: number): number => (rule === 'aic' ? 2 : Math.log(rows));

/** Refuses an order that no unit could carry, before its columns are made. */
export function requireReach({ units }: Sample, periods: number, field: string): void {
  if (periods < range(units.sizes).max) return;
  const message = `The series are too short: there are too few periods to reach over ${grouped(periods)}. Ask for fewer.`;
  throw new Refusal('too-few-periods', message, { field });
}

export function shortPanelWarning({ size, units }: Sample): string[] {
  const periods = Math.round(size / units.count);
  if (periods >= ENOUGH_PERIODS) return [];
  return [
    `With about ${counted(periods, 'usable period')} for each unit, the estimates may be badly biased. This method needs ${ENOUGH_PERIODS} or more.`,
  ];
}

export const unitClusterOptions = {
  by: list('clusters', {
    label: 'Cluster by',
    help: 'Only the unit is taken.',
    whenAbsent: 'the unit',
    advanced: true,
  }),
};

/** `words` say how the variance was made. */
export function clusteredByUnit(
  variance: Matrix,
  { panel, units }: Sample,
  spec: CovarianceSpec,
  words: string,
): Covariance {
  const by = (spec.by as string[] | undefined) ?? [];
  if (by.some((name) => name !== panel.unitName))
    throw new Refusal('invalid-option', `This model clusters only by its unit, "${panel.unitName}".`, {
      field: 'vcov.by',
      remedies: [{ label: 'Cluster by the unit', set: { vcov: { type: 'cluster' } } }],
    });
  return ownCovariance(variance, Infinity, { ...describeClusters([{ ...units, name: panel.unitName }], words), spec });
}

export function demeanedEffects(sample: Sample, demean: boolean): Effect[] {
  return demean ? effectsOf(indexEffects(sample, 'time'), 'demeaned') : [];
}

export const inBlock = (terms: readonly string[], block: string): Record<string, string> =>
  Object.fromEntries(terms.map((term) => [term, block]));

/** A response over the horizons, in its 95% band where it has one. */
export function responseMarks(rows: Pick<Coefficient, 'estimate' | 'ciLow' | 'ciHigh'>[]): Mark[] {
  const band = rows.map(({ estimate, ciLow = estimate, ciHigh = estimate }, x) => ({ x, low: ciLow, high: ciHigh }));
  const points = rows.map(({ estimate }, x) => ({ x, y: estimate, name: `Horizon ${x}: ${shortNumber(estimate)}` }));
  const alone: Mark[] = [
    { kind: 'segments', role: 0, data: band.map(({ x, low, high }) => ({ x1: x, x2: x, y1: low, y2: high })) },
    { kind: 'points', role: 0, data: points },
  ];
  const joined: Mark[] = [
    { kind: 'band', role: 0, data: band },
    { kind: 'line', role: 0, pieces: [points] },
  ];
  return [zeroRule('y'), ...(rows.length > 1 ? joined : alone)];
}
