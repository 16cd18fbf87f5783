// What the tests for weak instruments share.
import { isRegression } from '../../estimators/index.ts';
import { absorbedSets, clustersOf, stataCommand, type Commands, type TestWords } from '../../model/code/declaration.ts';
import { stataEquation } from '../../model/code/linear-stata.ts';
import type { CovarianceSpec } from '../../model/covariance/declaration.ts';
import { firstStage, type Extension, type Stages } from '../../model/instruments/first-stage.ts';
import type { Variable } from '../../model/design/terms.ts';
import { submatrix, type Matrix } from '../../numerics/algebra/matrix.ts';
import { dot } from '../../numerics/algebra/vectors.ts';

export const instrumentedModels = {
  group: 'Instruments',
  estimators: ['pooled', 'within', 'between', 'first-difference', 'random'],
  instrumented: true,
  takesSlopes: true,
};

/** A regression on all the instruments, seen in an orthonormal basis of the excluded ones net of the exogenous regressors. */
export interface ReducedForm {
  stage: Extension;
  basis: Float64Array[];
  coefficients: number[];
  variance: Matrix;
}

export function reducedForm(stages: Stages, outcome: Variable, vcov: CovarianceSpec): ReducedForm {
  const stage = firstStage(stages, outcome, vcov);
  const basis = stage.regression.basis().slice(stage.from);
  return {
    stage,
    basis,
    coefficients: basis.map((column) => dot(column, outcome.values)),
    variance: submatrix(
      stage.covariance.middle,
      basis.map((_, j) => stage.from + j),
    ),
  };
}

/** `ivreg2` with its first stage, which prints all these tests. */
export function byIvreg2({ models: [model] }: TestWords, then: string[] = [], needs: string[] = []): Commands | false {
  const { type, adjust = 'stata' } = model.covariance.spec;
  const errors = { classical: '', robust: 'robust', cluster: `cluster(${clustersOf(model).join(' ')})` }[type];
  if (errors === undefined || adjust !== 'stata' || !isRegression(model, 'none', 'within')) return false;
  const absorbs = isRegression(model, 'within');
  const command = absorbs ? 'ivreghdfe' : 'ivreg2';
  const line = stataCommand(
    `${command} ${stataEquation(model)}`,
    absorbs && `absorb(${absorbedSets(model, 'stata').join(' ')})`,
    !absorbs && !model.intercept && 'noconstant',
    errors,
    'small ffirst',
  );
  return { lines: [line, ...then], needs: [command, ...needs] };
}
