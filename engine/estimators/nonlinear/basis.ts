// The independent regressors in an orthonormal basis, in which searches are well conditioned and steps comparable.
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { withIntercept } from '../../model/design/design.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import type { Variable } from '../../model/design/terms.ts';
import { multiplyVector, scaled, type Matrix } from '../../numerics/algebra/matrix.ts';
import { centredSumOfSquares, dot, mean } from '../../numerics/algebra/vectors.ts';
import { withinRegression } from '../linear/within.ts';
import type { Prepared } from './sample.ts';

export interface Basis {
  regressors: Variable[];
  dropped: string[];
  /** Each has the root mean square `scale`. Whatever the model cannot tell from its effects or cut points is taken out. */
  columns: Float64Array[];
  /** Takes coefficients on `columns` to coefficients on `regressors`. */
  root: Matrix;
  scale: number;
  /** The means that were taken out in favour of cut points. */
  centres?: number[];
  absorbed: number;
  /** Least squares on the same rows and terms. */
  screening: Regression;
}

export function basisOf({ family, design, sets, options }: Prepared, scale: number): Basis {
  const isOrdered = family.startsWith('ordered');
  const sweeps = sets.length > 0 && !(family === 'negbin' && options.heterogeneity === 'conditional');
  const unweighted = { ...design, weights: undefined };
  const screening = sweeps
    ? withinRegression(unweighted, sets)
    : regress(isOrdered ? withIntercept(unweighted) : unweighted);
  refuseDegenerate(
    screening,
    sweeps ? 'Fixed effects absorb whatever is invariant within them. Use random effects.' : undefined,
  );
  const factor = scale * Math.sqrt(design.sample.size);
  const skipped = Number(isOrdered);
  const regressors = screening.regressors
    .slice(skipped)
    .flatMap(({ name }) => design.regressors.find((column) => column.name === name) ?? []);
  const columns = screening.basis(factor).slice(skipped);
  return {
    regressors,
    dropped: screening.dropped,
    columns,
    root: scaled(
      screening.root.slice(skipped).map((row) => row.slice(skipped)),
      factor,
    ),
    scale,
    centres: isOrdered ? regressors.map(({ values }) => mean(values)) : undefined,
    screening,
    absorbed: screening.absorber?.parameters ?? 0,
  };
}

/** The coefficients on the basis of the least-squares fit to `values`. */
export function projected({ columns, scale }: Basis, values: Float64Array): number[] {
  return columns.map((column) => dot(column, values) / (values.length * scale * scale));
}

/** Names the regressors along which the search runs off. */
export function refuseSeparation({ regressors, root }: Basis, step: number[]): never {
  const sizes = multiplyVector(root, step.slice(0, root.length)).map(
    (change, j) => Math.abs(change) * Math.sqrt(centredSumOfSquares(regressors[j].values)),
  );
  const names = regressors
    .filter((_, j) => sizes[j] > 0.1 * Math.max(...sizes) && sizes[j] > 1e-3)
    .map(({ name }) => name);
  const message = `The likelihood has no maximum: ${names.length > 0 ? listed(names) : 'the effects'} can predict some outcomes perfectly (separation). Remove or coarsen ${names.length === 1 ? 'it' : 'them'}, or filter those rows out.`;
  throw new Refusal('separation', message, { field: 'formula' });
}
