// Granger's (1969) test within a panel VAR.
import { Refusal } from '../../../base/refusal.ts';
import type { Covariance } from '../../../model/covariance/declaration.ts';
import type { Detail } from '../../../model/findings.ts';
import type { Fit } from '../../../model/fit.ts';
import type { Variable } from '../../../model/terms.ts';
import { waldTest, zeroRestrictions, type Statistic } from '../../../model/wald.ts';

/** What tests need to know of a fitted VAR. */
export interface VarLayout {
  outcomes: Variable[];
  lags: number;
  /** The regressors in one equation. */
  width: number;
  /** Of all equations together. */
  moments: number;
  /** Absent where it cannot be computed. */
  hansen?: Statistic;
}

export type VarFit = Fit & { layout: VarLayout };

export const isVar = (fit: Fit): fit is VarFit => 'layout' in fit;

/** Wald's test that all lags of the `causes` are zero in one equation. Outcomes go by their places. */
export function grangerStatistic(
  { outcomes, lags, width }: VarLayout,
  estimates: number[],
  covariance: Covariance,
  equation: number,
  causes: number[],
): Statistic {
  const places = causes.flatMap((cause) =>
    Array.from({ length: lags }, (_, j) => equation * width + j * outcomes.length + cause),
  );
  return waldTest(estimates, covariance, zeroRestrictions(places, estimates.length));
}

/** Nothing, where there are too few units for the tests. */
export function grangerTable(layout: VarLayout, estimates: number[], covariance: Covariance): Detail[] {
  const names = layout.outcomes.map(({ name }) => name);
  const rowsOf = (equation: number): Detail['rows'] => {
    const others = [...names.keys()].filter((place) => place !== equation);
    return [...others.map((cause) => [cause]), ...(others.length > 1 ? [others] : [])].map((causes, j) => {
      const { statistic, df = [], pValue = NaN } = grangerStatistic(layout, estimates, covariance, equation, causes);
      return [
        j === 0 ? names[equation] : '',
        causes.length > 1 ? 'All others' : names[causes[0]],
        statistic,
        df[0],
        { pValue },
      ];
    });
  };
  try {
    const note =
      'A small p-value says that the past of the second variable helps to predict the first. That is not proof of a cause.';
    return [
      {
        title: 'Granger tests',
        header: ['Equation', 'Past of', 'χ²', 'df', 'p'],
        rows: [...names.keys()].flatMap(rowsOf),
        note,
      },
    ];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
