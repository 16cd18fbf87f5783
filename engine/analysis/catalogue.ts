// The declarations of all methods as plain JSON. Forms, the command line's help and the methods page derive from it.
import type { Field } from '../base/fields.ts';
import { FUNCTIONS } from '../data/expression/functions.ts';
import type { Test } from '../diagnostics/declaration.ts';
import { TESTS } from '../diagnostics/index.ts';
import { ESTIMATORS } from '../estimators/index.ts';
import { COVARIANCES } from '../model/covariance/index.ts';
import type { Estimator } from '../model/fit.ts';
import { fieldsOf, type Method } from '../model/options.ts';

export type MethodEntry = Omit<Method, 'options'> & { fields: Record<string, Field> };
export type EstimatorEntry = MethodEntry &
  Pick<Estimator, 'group' | 'abbreviation'> & { covariances: readonly string[] };
export type TestEntry = MethodEntry &
  Pick<Test, 'group' | 'estimators' | 'instrumented'> & { roles?: [string, string]; takesVariable: boolean };

export interface Catalogue {
  estimators: EstimatorEntry[];
  covariances: MethodEntry[];
  tests: TestEntry[];
  functions: { usage: string; help: string }[];
}

function entryOf({ id, label, help, citation, options }: Method): MethodEntry {
  return { id, label, help, citation, fields: fieldsOf(options) };
}

export function catalogue(): Catalogue {
  return {
    estimators: ESTIMATORS.map((estimator) => {
      const { group, abbreviation, covariances = COVARIANCES.map(({ id }) => id) } = estimator;
      return { ...entryOf(estimator), group, abbreviation, covariances };
    }),
    covariances: COVARIANCES.map(entryOf),
    tests: TESTS.map((test) => ({
      ...entryOf(test),
      group: test.group,
      estimators: test.estimators,
      instrumented: test.instrumented,
      roles: test.takes === 'models' ? test.roles : undefined,
      takesVariable: test.takes === 'model' && test.runOnVariable !== undefined,
    })),
    functions: FUNCTIONS.map(({ usage, help }) => ({ usage, help })),
  };
}
