// What the score tests for effects share (Baltagi and Li 1990).
import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import { indexEffects, type Effects } from '../../model/design/effects.ts';
import type { FittedModel } from '../../model/fitting/fit.ts';
import { choice } from '../../base/options.ts';
import type { Regression } from '../../model/fitting/regression.ts';
import { sumOfSquares } from '../../numerics/algebra/vectors.ts';
import type { Outcome } from '../declaration.ts';
import { noInterceptWarning, pooledRefit } from '../refits.ts';

export interface Score {
  /** The products of different residuals of one level, over e'e: the literature's A. */
  excess: number;
  /** The ordered pairs of different rows of one level. */
  pairs: number;
  /** Standard normal without effects, and large with them. */
  z: number;
}

export const EFFECTS_WORDING = { label: 'Effects', help: 'Whose effects are tested.' };

export const effectsOption = { effects: choice({ unit: 'Unit', time: 'Period', twoway: 'Both' }, EFFECTS_WORDING) };

/** Refuses a grouping, by unit or by period, whose effects cannot be told from the errors or from the intercept. */
export function requireRepeats(sample: Sample, grouping: Grouping): void {
  const [level, member] = grouping === sample.units ? ['unit', 'period'] : ['period', 'unit'];
  if (grouping.count === sample.size) {
    const message = `There are too few ${member}s: every ${level} has a single row, so its effect cannot be told from the error.`;
    throw new Refusal(`too-few-${member}s`, message);
  }
  if (grouping.count < 2)
    throw new Refusal(`too-few-${level}s`, `There are too few ${level}s: the test needs two or more.`);
}

export function scoreOf({ residuals, rss, nobs, data }: Regression, grouping: Grouping): Score {
  requireRepeats(data.sample, grouping);
  const pairs = sumOfSquares(Float64Array.from(grouping.sizes)) - nobs;
  const excess = sumOfSquares(groupSums(residuals, grouping)) / rss - 1;
  return { excess, pairs, z: (nobs * excess) / Math.sqrt(2 * pairs) };
}

/** One score for each set of `effects`, from pooled residuals. */
export function effectScores(model: FittedModel, effects: Effects): Score[] {
  const regression = pooledRefit(model);
  return indexEffects(regression.data.sample, effects).map(({ grouping }) => scoreOf(regression, grouping));
}

const NAMES = { unit: 'unit effects', time: 'time effects', twoway: 'unit or time effects' };

const NEXT_STEPS = {
  unit: 'Use fixed or random effects; a Hausman test helps to choose.',
  time: 'Add effects for the periods.',
  twoway: 'Test each kind on its own to see which to add.',
};

export function scoreWording(
  model: FittedModel,
  effects: Effects,
): Pick<Outcome, 'hypothesis' | 'verdicts' | 'warnings'> {
  return {
    hypothesis: `There are no ${NAMES[effects]}: their variance is zero.`,
    verdicts: {
      rejected: `The test points to ${NAMES[effects]}, which pooled OLS leaves out. ${NEXT_STEPS[effects]}`,
      retained: `There is no evidence of ${NAMES[effects]}, so the model can do without them.`,
    },
    warnings: noInterceptWarning(model),
  };
}
