// The declarations of all methods as plain JSON. Forms, the command line's help and the methods page derive from it.
import type { Field } from '../../base/fields.ts';
import { FUNCTIONS } from '../../data/expression/functions.ts';
import type { StepKind } from '../../data/steps/declaration.ts';
import { STEP_KINDS } from '../../data/steps/index.ts';
import { DATA_FORMATS } from '../../data/write/index.ts';
import type { PairTest, Test } from '../../diagnostics/declaration.ts';
import { TESTS } from '../../diagnostics/index.ts';
import { ESTIMATORS, QUESTIONS, USUAL_ESTIMATOR } from '../../estimators/index.ts';
import { COVARIANCES, USUAL_COVARIANCES } from '../../model/covariance/index.ts';
import { fieldsOf } from '../../base/options.ts';
import type { Method } from '../../model/declaring/method.ts';
import { FIGURE_FORMATS } from '../../report/drawing/write.ts';
import { REPORT_FORMATS, TABLE_FORMATS } from '../../report/formats/index.ts';
import { reportOptions } from '../../report/prose/options.ts';
import { DESCRIPTIONS } from '../../descriptions/index.ts';
import { tableOptions } from '../../report/tables/options.ts';
import { simulationOptions } from '../../simulation/options.ts';
import { SIMULATION_PRESETS } from '../../simulation/presets.ts';
import type { Estimator } from '../../model/declaring/estimator.ts';
import { FIXED, type TakenEffects } from '../../model/declaring/taken-effects.ts';
import type { Description } from '../../descriptions/declaration.ts';
import { figureOptions } from '../../report/drawing/options.ts';

export type MethodEntry = Omit<Method, 'options' | 'cite' | 'statistics' | 'conventions'> & {
  fields: Record<string, Field>;
};
export type EstimatorEntry = MethodEntry &
  Pick<
    Estimator,
    | 'group'
    | 'abbreviation'
    | 'presets'
    | 'assumptions'
    | 'variants'
    | 'rival'
    | 'outcomes'
    | 'needsNeighbours'
    | 'hasNoCommonSlopes'
  > & {
    question: string;
    takesEffects: TakenEffects;
    covariances: readonly string[];
    errorFields?: Record<string, Record<string, Field>>;
  };
export type TestEntry = MethodEntry &
  Pick<Test, 'group' | 'estimators' | 'instrumented' | 'opensOptions'> & {
    roles?: [string, string];
    automatic?: PairTest['automatic'];
    /** The models that a test of two also takes alone. */
    alone?: Omit<NonNullable<PairTest['alone']>, 'pairOf'>;
    takesVariable: boolean;
    needsVariable: boolean;
  };

export type StepEntry = Pick<
  StepKind,
  'id' | 'label' | 'help' | 'group' | 'readsFile' | 'readsParts' | 'addsRows' | 'namesPanel'
> & {
  fields: Record<string, Field>;
};

export interface Catalogue {
  estimators: EstimatorEntry[];
  /** The id of what a new model is, unless the user says otherwise. */
  usualEstimator: string;
  steps: StepEntry[];
  covariances: MethodEntry[];
  tests: TestEntry[];
  descriptions: (MethodEntry & Pick<Description, 'readsModels'>)[];
  tableFields: Record<string, Field>;
  reportFields: Record<string, Field>;
  figureFields: Record<string, Field>;
  simulation: { fields: Record<string, Field>; presets: typeof SIMULATION_PRESETS };
  /** Labels by extension. */
  formats: Record<'table' | 'figure' | 'data' | 'report', Record<string, string>>;
  functions: { usage: string; help: string }[];
}

function entryOf({ id, label, help, citation, aliases, options }: Method): MethodEntry {
  return { id, label, help, citation, aliases, fields: fieldsOf(options) };
}

function labelsOf(formats: Record<string, { label: string }>): Record<string, string> {
  return Object.fromEntries(Object.entries(formats).map(([extension, { label }]) => [extension, label]));
}

export function catalogue(): Catalogue {
  return {
    estimators: ESTIMATORS.map((estimator) => {
      const { group, abbreviation, presets, errorOptions, covariances = USUAL_COVARIANCES } = estimator;
      const errorFields =
        errorOptions &&
        Object.fromEntries(Object.entries(errorOptions).map(([type, shape]) => [type, fieldsOf(shape)]));
      return {
        ...entryOf(estimator),
        group,
        question: QUESTIONS[group],
        abbreviation,
        takesEffects: estimator.takesEffects ?? FIXED,
        presets,
        assumptions: estimator.assumptions,
        variants: estimator.variants,
        rival: estimator.rival,
        outcomes: estimator.outcomes,
        needsNeighbours: estimator.needsNeighbours,
        hasNoCommonSlopes: estimator.hasNoCommonSlopes,
        covariances,
        errorFields,
      };
    }),
    usualEstimator: USUAL_ESTIMATOR.id,
    steps: STEP_KINDS.map(({ id, label, help, group, options, ...kind }) => {
      const { readsFile, readsParts, addsRows, namesPanel } = kind;
      return { id, label, help, group, readsFile, readsParts, addsRows, namesPanel, fields: fieldsOf(options) };
    }),
    covariances: COVARIANCES.map(entryOf),
    tests: TESTS.map((test) => ({
      ...entryOf(test),
      group: test.group,
      estimators: test.estimators,
      instrumented: test.instrumented,
      opensOptions: test.opensOptions,
      roles: test.takes === 'models' ? test.roles : undefined,
      automatic: test.takes === 'models' ? test.automatic : undefined,
      alone:
        test.takes === 'models' && test.alone
          ? { estimators: test.alone.estimators, when: test.alone.when }
          : undefined,
      takesVariable: test.takes === 'model' && test.runOnVariable !== undefined,
      needsVariable: test.takes === 'variable',
    })),
    descriptions: DESCRIPTIONS.map((description) => ({
      ...entryOf(description),
      readsModels: description.readsModels,
    })),
    tableFields: fieldsOf(tableOptions),
    reportFields: fieldsOf(reportOptions),
    figureFields: fieldsOf(figureOptions),
    simulation: { fields: fieldsOf(simulationOptions), presets: SIMULATION_PRESETS },
    formats: {
      report: labelsOf(REPORT_FORMATS),
      table: labelsOf(TABLE_FORMATS),
      figure: Object.fromEntries(FIGURE_FORMATS.map((format) => [format, format.toUpperCase()])),
      data: labelsOf(DATA_FORMATS),
    },
    functions: FUNCTIONS.map(({ usage, help }) => ({ usage, help })),
  };
}
