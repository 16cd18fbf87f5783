import type { Stats } from '../../model/declaring/findings.ts';
import type { Variable } from '../../model/design/terms.ts';
import type { Matrix } from '../../numerics/algebra/matrix.ts';
import type { Parameter } from './likelihood.ts';

/** What either method finds. */
export interface Estimate {
  regressors: Variable[];
  dropped: string[];
  /** `estimates` and `variance` cover the regressors and then these. */
  parameters: Parameter[];
  estimates: number[];
  variance: Matrix;
  /** Parameters that have no standard error. */
  bare: Partial<Record<Parameter, number>>;
  residuals: () => Float64Array;
  stats: Stats;
  warnings: string[];
  description: string;
}
