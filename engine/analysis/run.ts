import { toProblem, type Problem } from '../base/refusal.ts';
import { shapeOf } from '../data/sample.ts';
import type { Source } from '../data/source.ts';
import type { Failure, Results } from '../report/results.ts';
import { modelNames, type Analysis } from './schema.ts';
import type { Computed, Study } from './study.ts';

export interface Run {
  results: Results;
  /** The analysis with every default written out, so that no later default can change it. */
  resolved: Analysis;
  /** Derived variables that cannot be computed. */
  brokenVariables: Failure[];
}

function attempt<Result, Spec>(
  name: string,
  spec: Spec,
  compute: () => Computed<Result, Spec>,
): Computed<Result | Failure, Spec> {
  try {
    return compute();
  } catch (error) {
    return { result: { name, error: toProblem(error) }, resolved: spec };
  }
}

function labelsOf({ analysis, dataset }: Study): Record<string, string> {
  const { variables = {}, labels = {} } = analysis;
  const fromFile = [...dataset.panel.table.columns].flatMap(([name, { label }]) =>
    label && !Object.hasOwn(variables, name) ? [[name, label]] : [],
  );
  return { ...Object.fromEntries(fromFile), ...labels };
}

function brokenVariables({ analysis, dataset }: Study): Failure[] {
  const names = Object.keys(analysis.variables ?? {});
  return names.flatMap((name) => {
    const { result } = attempt(name, name, () => ({ result: dataset.column(name), resolved: name }));
    return 'error' in result ? [result] : [];
  });
}

/** Computes all that the analysis asks for. What fails becomes a value, so the rest still stands. */
export function runStudy(study: Study, source: Source): Run {
  const { analysis, dataset } = study;
  const { panel } = dataset;
  const shape = study.remember('shape', () => shapeOf(dataset.sample));
  const models = modelNames(analysis).map((name, index) =>
    attempt(name, analysis.models[index], () => study.model(name)),
  );
  const tests = analysis.tests.map((spec) => attempt(spec.test, spec, () => study.test(spec)));
  study.sweep();
  return {
    results: {
      data: {
        shape,
        unit: panel.unitName,
        time: panel.timeName,
        labels: labelsOf(study),
        warnings: [...source.warnings, ...panel.warnings],
      },
      models: models.map(({ result }) => result),
      tests: tests.map(({ result }) => result),
    },
    resolved: {
      ...analysis,
      models: models.map(({ resolved }) => resolved),
      tests: tests.map(({ resolved }) => resolved),
    },
    brokenVariables: brokenVariables(study),
  };
}

/** The first thing that failed, for callers to whom any failure is fatal. */
export function firstProblem({ results, brokenVariables: variables }: Run): Problem | undefined {
  if (variables.length > 0) return variables[0].error;
  const parts = { Model: results.models, Test: results.tests };
  for (const [kind, entries] of Object.entries(parts)) {
    const failure = entries.find((entry): entry is Failure => 'error' in entry);
    if (failure) return { ...failure.error, message: `${kind} ${failure.name}: ${failure.error.message}` };
  }
  return undefined;
}
