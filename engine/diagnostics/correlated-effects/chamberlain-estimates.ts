// Chamberlain's two estimators, taken from the orthonormal basis back to the regressors.
import type { Grouping } from '../../data/grouping.ts';
import type { Detail } from '../../model/declaring/findings.ts';
import { inferenceWith, type Coefficient } from '../../model/inference/coefficients.ts';
import { levelNames } from '../../model/design/terms.ts';
import type { LeastSquares } from '../../numerics/algebra/least-squares.ts';
import { deltaError, identity, inner, sandwich, submatrix, type Matrix } from '../../numerics/algebra/matrix.ts';
import type { Outcome } from '../declaration.ts';
import type { Histories } from './histories.ts';
import type { TitleOf } from '../../data/expression/words.ts';

interface Projections {
  histories: Histories;
  periods: Grouping;
  /** Each period's coefficients on the basis, one period after another, and their covariance. */
  free: Float64Array;
  variance: Matrix;
  /** The minimum-distance fit: the effect's coefficients on the basis, and then the slopes. */
  solution: Pick<LeastSquares, 'kept' | 'coefficients' | 'root'>;
}

const infer = inferenceWith(Infinity);

const cellsOf = ({ estimate, stdError, pValue }: Coefficient): Detail['rows'][number] => [
  estimate,
  stdError,
  pValue === undefined ? '' : { pValue },
];

export function chamberlainEstimates(
  { histories, periods, free, variance, solution }: Projections,
  titleOf: TitleOf,
): Pick<Outcome, 'coefficients' | 'details'> {
  const { root, columns, slopes } = histories;
  const width = columns.length;
  const block = (t: number): number[] => columns.map((_, j) => t * width + j);
  const onRegressors = (prefix: string, estimates: number[], covariance: Matrix): Coefficient[] =>
    columns.map(({ name, period }, j) =>
      infer(
        `${prefix}:${name}${period === undefined ? '' : ` @ ${period}`}`,
        inner(root[j], estimates),
        deltaError(root[j], covariance),
      ),
    );
  const columnTitle = (j: number): string => [titleOf(columns[j].name), columns[j].period].filter(Boolean).join(', ');

  const constrained = sandwich(solution.root, identity(solution.kept.length));
  const common = solution.kept
    .slice(width)
    .map((j, i) =>
      infer(slopes[j - width].name, solution.coefficients[width + i], Math.sqrt(constrained[width + i][width + i])),
    );
  const ofEffect = onRegressors('effect', solution.coefficients.slice(0, width), submatrix(constrained, block(0)));
  const unconstrained = levelNames(periods).map((period, t) =>
    onRegressors(
      period,
      block(t).map((j) => free[j]),
      submatrix(variance, block(t)),
    ),
  );
  const header = ['Estimate', 'Std. error', 'p'];
  return {
    coefficients: [...common, ...ofEffect, ...unconstrained.flat()],
    details: [
      {
        title: 'Constrained estimates',
        header: ['', ...header],
        rows: common.map((row) => [titleOf(row.term), ...cellsOf(row)]),
        note: 'By minimum distance, with an intercept for each period. The errors are from the constrained residuals.',
      },
      {
        title: 'Constrained estimates of the unit effect’s projection',
        isLong: true,
        header: ['', ...header],
        rows: ofEffect.map((row, j) => [columnTitle(j), ...cellsOf(row)]),
      },
      {
        title: 'Unconstrained estimates',
        isLong: true,
        header: ['Outcome in', 'Regressor', ...header],
        rows: unconstrained.flatMap((rows, t) =>
          rows.map((row, j) => [periods.nameOf(t), columnTitle(j), ...cellsOf(row)]),
        ),
        note: 'Least squares of each period’s outcome on the regressors of all periods.',
      },
    ],
  };
}
