import { Refusal } from '../../base/refusal.ts';
import { demean, groupMeans } from '../../data/group-means.ts';
import type { Grouping } from '../../data/grouping.ts';
import { transformDesign, withoutIntercept, type Design } from '../../model/design.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import { dot, product } from '../../numerics/vectors.ts';

export interface OneWayComponents {
  idiosyncratic: number;
  /** May be negative. */
  effect: number;
}

/** Swamy and Arora's components, in Baltagi and Chang's (1994) form for unbalanced panels. */
export function swamyArora(design: Design, grouping: Grouping): OneWayComponents {
  const { size } = design.sample;
  const deviations = transformDesign(withoutIntercept(design), (values) => demean(values, grouping));
  const within = leastSquares(deviations.outcome.values, deviations.regressors);
  const dfWithin = size - grouping.count - within.kept.length;
  if (dfWithin < 1)
    throw new Refusal(
      'too-few-rows',
      'There are too few rows per unit to tell the effects from the errors. Use pooled OLS.',
    );
  const idiosyncratic = within.rss / dfWithin;

  const sizes = Float64Array.from(grouping.sizes);
  const roots = sizes.map(Math.sqrt);
  const means = transformDesign(design, (values) => product(groupMeans(values, grouping), roots));
  const between = leastSquares(means.outcome.values, means.regressors);
  const dfBetween = grouping.count - between.kept.length;
  if (dfBetween < 1) {
    throw new Refusal(
      'too-few-units',
      `There are too few units (${grouping.count}) to estimate the variance of their effects with these regressors. Use fixed effects or fewer regressors.`,
    );
  }
  const trace = between.basis().reduce((total, column) => total + dot(product(column, column), sizes), 0);
  return { idiosyncratic, effect: (between.rss - dfBetween * idiosyncratic) / (size - trace) };
}
