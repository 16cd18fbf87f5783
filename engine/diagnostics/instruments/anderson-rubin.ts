// A test of the endogenous coefficients that holds however weak the instruments are (Anderson and Rubin 1949).
import * as z from 'zod';
import { checkpoint } from '../../base/progress.ts';
import { counted, listed } from '../../base/wording.ts';
import { sentences } from '../../figures/figure.ts';
import type { CovarianceSpec } from '../../model/covariance/declaration.ts';
import { stagesOf, testOfAdded, type Extension, type Stages } from '../../model/instruments/first-stage.ts';
import type { Coefficient } from '../../model/inference/coefficients.ts';
import { formatNumber } from '../../model/results/number-formats.ts';
import { option } from '../../base/options.ts';
import { countLabel } from '../../model/declaring/statistics.ts';
import type { Variable } from '../../model/design/terms.ts';
import { fTail } from '../../numerics/distributions/tails.ts';
import { leastSquares } from '../../numerics/algebra/least-squares.ts';
import { findRoot } from '../../numerics/optimisation/line-search.ts';
import { added, inner, invertPositive, multiplyVector, scaled, type Matrix } from '../../numerics/algebra/matrix.ts';
import { combine, difference } from '../../numerics/algebra/vectors.ts';
import { defineTest, type Outcome } from '../declaration.ts';
import { manyRestrictionsDoubt } from '../few-clusters.ts';
import { coefficientAt } from '../slope.ts';
import { byIvreg2, instrumentedModels, reducedForm, type ReducedForm } from './weak.ts';

type Interval = NonNullable<Outcome['intervals']>[number];

const mixture = (outcome: Variable, columns: Float64Array[], weights: number[]): Variable => ({
  ...outcome,
  values: combine(columns, weights, columns[0].length),
});

/**
 * The p-value at β = b + se tan θ. Scaled by cos θ, the outcome y − βx mixes two fixed columns, so that the reduced
 * form is linear in the mixture and its covariance quadratic, and three regressions serve every angle.
 */
function pValueByAngle(
  stages: Stages,
  vcov: CovarianceSpec,
  estimate: number,
  stdError: number,
): { pValueAt: (angle: number) => number; angles: number } {
  const [y, x] = [stages.regression.data.outcome, stages.endogenous[0]];
  const errors = difference(
    y.values,
    x.values.map((value) => estimate * value),
  );
  const scale = Math.sqrt(stages.regression.rss / leastSquares(x.values, stages.exogenous).rss);
  const formOf = (a: number, b: number): ReducedForm =>
    reducedForm(stages, mixture(y, [errors, x.values], [a, b * scale]), vcov);
  const weightsAt = (angle: number): number[] => [Math.cos(angle), (-Math.sin(angle) * stdError) / scale];
  const [first, second, both] = [formOf(1, 0), formOf(0, 1), formOf(1, 1)];
  // Mending a covariance is not quadratic, so then each angle takes its own regression.
  if (first.stage.covariance.mayBeIndefinite) {
    const pValueAt = (angle: number): number => {
      checkpoint();
      const [a, b] = weightsAt(angle);
      const { stage, coefficients, variance } = formOf(a / Math.hypot(a, b), b / Math.hypot(a, b));
      return pValueOf(coefficients, variance, stage);
    };
    return { pValueAt, angles: 200 };
  }
  const mixed = added(added(both.variance, first.variance, -1), second.variance, -1);
  const pValueAt = (angle: number): number => {
    const [a, b] = weightsAt(angle);
    const coefficients = first.coefficients.map((value, j) => a * value + b * second.coefficients[j]);
    return pValueOf(
      coefficients,
      added(added(scaled(first.variance, a * a), second.variance, b * b), mixed, a * b),
      first.stage,
    );
  };
  return { pValueAt, angles: 4000 };
}

function pValueOf(coefficients: number[], variance: Matrix, { covariance, regression }: Extension): number {
  const inverse = invertPositive(variance);
  const [count, df] = [coefficients.length, covariance.df < Infinity ? covariance.df : regression.dfResidual];
  return inverse ? fTail(inner(coefficients, multiplyVector(inverse, coefficients)) / count, count, df) : 0;
}

/** The values that are not rejected at 5%. */
function confidenceSet(stages: Stages, vcov: CovarianceSpec, { estimate, stdError }: Coefficient): Interval[] {
  const unit = stdError > 0 ? stdError : Math.abs(estimate) || 1;
  const { pValueAt, angles } = pValueByAngle(stages, vcov, estimate, unit);
  const excess = (angle: number): number => pValueAt(angle) - 0.05;
  const grid = Array.from({ length: angles + 1 }, (_, i) => Math.PI * (i / angles - 0.5));
  const isInside = grid.map((angle) => excess(angle) > 0);
  const crossings = grid.flatMap((angle, i) =>
    i > 0 && isInside[i] !== isInside[i - 1] ? estimate + unit * Math.tan(findRoot(excess, grid[i - 1], angle)) : [],
  );
  const ends = [...(isInside[0] ? [null] : []), ...crossings, ...(isInside[angles] ? [null] : [])];
  return ends.flatMap((low, i) => (i % 2 === 0 ? { low, high: ends[i + 1] } : []));
}

function setInWords(intervals: Interval[]): string {
  const piece = ({ low, high }: Interval): string => {
    if (low === null) return high === null ? 'all values' : `up to ${formatNumber(high)}`;
    return high === null ? `from ${formatNumber(low)} on` : `${formatNumber(low)} to ${formatNumber(high)}`;
  };
  return `The 95% confidence set is ${intervals.length > 0 ? listed(intervals.map(piece)) : 'empty'}.`;
}

function setWarnings(intervals: Interval[]): string[] {
  if (intervals.length === 0)
    return [
      'The confidence set is empty: every value is rejected, so the instruments contradict each other and some may be invalid.',
    ];
  return intervals[0].low === null
    ? ['The confidence set is unbounded: the instruments are too weak to pin the coefficient down.']
    : [];
}

export const andersonRubin = defineTest({
  id: 'anderson-rubin',
  label: 'Anderson-Rubin test',
  aliases: 'weak instruments robust confidence set weakiv',
  help: 'Tests the endogenous coefficients, and gives a confidence set, in a way that weak instruments do not distort.',
  citation: 'Anderson and Rubin (1949)',
  ...instrumentedModels,
  statistics: { nIntervals: countLabel('Pieces of the confidence set') },
  options: {
    value: option(z.number().default(0), 'number', {
      label: 'Value',
      help: 'That of every endogenous coefficient under the null hypothesis.',
    }),
  },
  code: { stata: (words) => words.options.value === 0 && byIvreg2(words) },
  run(model, { value }, titleOf) {
    const { fit, vcov } = model;
    const stages = stagesOf(fit.regression);
    const { endogenous, regression } = stages;
    const { outcome } = regression.data;
    const net = mixture(
      outcome,
      [outcome, ...endogenous].map(({ values }) => values),
      [1, ...endogenous.map(() => -value)],
    );
    const { stage, basis } = reducedForm(stages, net, vcov);
    const test = testOfAdded(stage);
    const intervals =
      endogenous.length === 1
        ? confidenceSet(stages, vcov, coefficientAt(model, fit.terms.indexOf(endogenous[0].name)))
        : undefined;
    const set = intervals && setInWords(intervals);
    // The test has the plain degrees of freedom, so CR2's allowance for many restrictions does not reach it.
    const groups = stage.covariance.groups?.map((own) => ({ ...own, isCorrected: false }));
    const isDoubtful = manyRestrictionsDoubt({ ...stage.covariance, groups }, basis.length) !== false;
    return {
      ...test,
      hypothesis: `The coefficient of ${listed(endogenous.map(({ name }) => titleOf(name)))} is ${value}, and the instruments are valid.`,
      verdicts: {
        rejected: sentences('The data speak against that, however weak the instruments.', set),
        retained: sentences('The data are compatible with that value.', set),
      },
      doubt:
        isDoubtful &&
        `With ${counted(basis.length, 'instrument')} on so few clusters, this test rejects a true null hypothesis too often, and its set is too narrow. Use fewer instruments.`,
      despiteDoubt: set && `Inconclusive. ${set}`,
      intervals,
      stats: { nIntervals: intervals?.length },
      warnings: intervals && setWarnings(intervals),
    };
  },
});
