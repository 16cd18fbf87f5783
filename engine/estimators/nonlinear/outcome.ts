// What each family asks of its outcome.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { bare } from '../../data/expression/recipes.ts';
import type { Expression } from '../../data/expression/parse.ts';
import { range } from '../../numerics/algebra/vectors.ts';
import type { Limits } from './densities/limited.ts';
import { isBinary, isCount, type Family, type NonlinearOptions } from './options.ts';

const MOST_CATEGORIES = 50;

export function refuseOutcome(name: string, complaint: string): never {
  throw new Refusal('outcome', `The outcome "${name}" ${complaint}`, { field: 'formula' });
}

export function limitsOf({ lower, upper }: NonlinearOptions): Limits {
  const limits = { lower: lower ?? -Infinity, upper: upper ?? Infinity };
  if (limits.lower < limits.upper) return limits;
  throw new Refusal('invalid-option', 'The lower limit must be below the upper one. Change one of them.', {
    field: 'lower',
  });
}

export function categoriesOf(name: string, values: Float64Array): number[] {
  const categories = new Set<number>();
  for (const value of values)
    if (categories.add(value).size > MOST_CATEGORIES)
      refuseOutcome(name, `has more than ${MOST_CATEGORIES} values. Group them, or use a linear model.`);
  return [...categories].sort((a, b) => a - b);
}

export const countWhere = (values: Float64Array, holds: (value: number) => boolean): number => {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (holds(values[i])) count++;
  return count;
};

/** Returns warnings. */
export function checkOutcome(family: Family, name: string, values: Float64Array, options: NonlinearOptions): string[] {
  const { min, max } = range(values);
  const { lower, upper } = limitsOf(options);
  if (isBinary(family) && countWhere(values, (y) => y !== 0 && y !== 1) > 0)
    refuseOutcome(
      name,
      'is not binary: it must be 0 or 1, or text with two values. Make one from it with the step “Indicator”, or write I(y > 0).',
    );
  if (isCount(family) && min < 0) refuseOutcome(name, 'has negative values, which no count has. Choose another model.');
  if (family === 'tobit' && countWhere(values, (y) => y > lower && y < upper) === 0)
    refuseOutcome(name, 'is censored in every row. Check the limits.');
  if (min === max)
    refuseOutcome(
      name,
      `does not vary: it is ${min === 0 ? 'zero' : min} in every row. Choose another outcome, or widen the filter.`,
    );
  if (isCount(family) && (family === 'negbin' || options.heterogeneity === 'random') && !values.every(Number.isInteger))
    refuseOutcome(
      name,
      'has values that are not whole numbers, as this count model needs. Use Poisson without random effects.',
    );
  const beyond = family === 'tobit' ? countWhere(values, (y) => y < lower || y > upper) : 0;
  return beyond > 0
    ? [`The outcome lies beyond a limit in ${counted(beyond, 'row')}, which count as censored at it.`]
    : [];
}

/** `outcome` has its recipes written out. */
export function loggedCountWarning(family: Family, outcome: Expression): string[] {
  const whole = bare(outcome);
  if (!isCount(family) || whole.type !== 'call' || whole.name !== 'log') return [];
  return ['The outcome is a logarithm, but this model already explains the log of its mean. Use the variable itself.'];
}
