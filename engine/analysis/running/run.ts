import { type Problem, toProblem } from '../../base/refusal.ts';
import { withDetected } from '../../data/read/raw.ts';
import { shapeOf } from '../../data/sample.ts';
import type { StepReport } from '../../data/steps/declaration.ts';
import { resolvedStep, readsParts } from '../../data/steps/index.ts';
import { stepTitle } from '../../data/steps/step.ts';
import type { Source } from './cache.ts';
import { stepResults } from '../../report/prose/steps.ts';
import { succeeded, type Failure, type Results } from '../../report/results.ts';
import { modelsTable, type TableResult } from '../../report/tables/models-table.ts';
import { readTableOptions } from '../../report/tables/options.ts';
import { NEW_TABLE, withCopies } from '../../report/tables/terms.ts';
import { comparisonWarnings } from './comparison-warnings.ts';
import type { Computed } from './computed.ts';
import { runDescription, runGuide } from './descriptions.ts';
import { withoutId } from '../document/entry-ids.ts';
import { allCopies } from '../document/model-list.ts';
import { modelNames } from '../document/model-names.ts';
import { isIdle } from '../document/unfinished.ts';
import { renewalsOf, type Renewals } from './renewal.ts';
import type { Runner } from './runner.ts';
import type { Analysis } from '../document/schema.ts';
import type { Advice } from '../../model/declaring/advice.ts';
import { unlessSuperseded } from '../../base/progress.ts';
import { isNeeded, isPending, pendingResult, type Priority, type Entry } from './priority.ts';
import { attempt, Schedule } from './schedule.ts';

export interface Run {
  results: Results;
  /** Those of the analysis or, if it has none, one of all its models, drawn when first asked for. */
  readonly tables: (TableResult | Failure)[];
  /** The analysis with every default written out, so that no later default can change it. */
  resolved: Analysis;
  renewals: Renewals;
  /** For each model that has copies, a table of it beside them. */
  repeats: (TableResult | Failure | undefined)[];
  /** What each step did. */
  steps: StepReport[];
  /** For each model whose estimator has some. */
  advice: (Advice | undefined)[];
  /** The entries that were not needed, and are not known yet. */
  pending: Entry[];
  /** Of the steps that are done after all others. They leave the rest standing. */
  lateProblems: { position: number; problem: Problem }[];
}

const resultsOf = <Result>(entries: Computed<Result, unknown>[]): Result[] => entries.map(({ result }) => result);
const specsOf = <Spec>(entries: Computed<unknown, Spec>[]): Spec[] => entries.map(({ resolved }) => resolved);

const underIds = <Spec>(specs: Spec[], given: { id?: string }[]): Spec[] =>
  specs.map((spec, index) => ({ ...spec, id: given[index]?.id }));

/** Computes the columns that rest on models or neighbours. */
function lateSteps(
  { analysis, dataset }: Runner,
  { provenance }: Source,
): Pick<Run, 'lateProblems'> & { warnings: string[] } {
  const [lateProblems, warnings]: [Run['lateProblems'], string[]] = [[], []];
  for (const late of provenance.late.values()) {
    const { position } = late;
    try {
      const title = stepTitle(analysis.steps?.[position].step ?? '', position);
      warnings.push(...dataset.lateResult(late).warnings.map((warning) => `${title}: ${warning}`));
    } catch (error) {
      lateProblems.push({ position, problem: toProblem(error) });
    }
  }
  return { lateProblems, warnings };
}

function drawTable(results: Results, spec: Analysis['tables'][number]): Computed<TableResult, typeof spec> {
  const options = readTableOptions(spec);
  return { result: modelsTable(results, options), resolved: options };
}

/** Computes all that the analysis asks for. What fails becomes a value, so the rest still stands. */
export function runAnalysis(runner: Runner, source: Source, priority: Priority = {}): Run {
  return unlessSuperseded(priority.isSuperseded ?? (() => false), () => runEntries(runner, source, priority));
}

function runEntries(runner: Runner, source: Source, priority: Priority): Run {
  const { analysis, dataset } = runner;
  const { panel } = dataset;
  const shape = runner.remember('shape', () => shapeOf(dataset.sample));
  const schedule = new Schedule(analysis, priority);
  const names = modelNames(analysis);
  const models = names.map((name, index) =>
    schedule.add({ part: 'models', index }, name, analysis.models[index], () => runner.model(name)),
  );
  const copies = allCopies(analysis, dataset).map(({ name, spec, copy }) =>
    schedule.add({ part: 'models', index: names.indexOf(copy?.of ?? name) }, name, spec, () => runner.model(name)),
  );
  const tests = analysis.tests.map((spec, index) =>
    schedule.add({ part: 'tests', index }, spec.test, spec, () => runner.test(withoutId(spec))),
  );
  const guides = analysis.guides.map((spec, index) =>
    schedule.add({ part: 'guides', index }, String(index + 1), spec, () => runGuide(runner, withoutId(spec))),
  );
  const summaries = analysis.summaries.map((spec, index) =>
    schedule.add({ part: 'summaries', index }, spec.summary, spec, () => runDescription(runner, withoutId(spec))),
  );
  schedule.finish();
  const pending = [
    ...schedule.pending,
    ...runner.simulations.flatMap(({ result }, index): Entry[] =>
      isPending(result) ? [{ part: 'simulations', index }] : [],
    ),
  ];
  // A table is never drawn without a column or a test that is on its way.
  const isWaiting = (index: number): boolean =>
    pending.some((entry) => isNeeded(analysis, { focus: { part: 'tables', index } }, entry));
  const waiting = (analysis.tables.length > 0 ? analysis.tables : [NEW_TABLE]).flatMap((_, index): Entry[] =>
    isWaiting(index) ? [{ part: 'tables', index }] : [],
  );
  const unmatched = comparisonWarnings(runner);
  const advice = modelNames(analysis).map((name) => runner.advice(name));
  const late = lateSteps(runner, source);
  runner.sweep();
  const results: Results = {
    data: {
      shape,
      unit: panel.unitName,
      time: panel.timeName,
      ...runner.naming,
      steps: analysis.steps && stepResults(analysis.steps, source.reports),
      warnings: [...source.warnings, ...late.warnings, ...panel.warnings, ...unmatched],
    },
    models: resultsOf([...models, ...copies]),
    tests: resultsOf(tests),
    guides: resultsOf(guides),
    summaries: resultsOf(summaries),
    simulations: resultsOf(runner.simulations),
  };
  const draw = (spec: Analysis['tables'][number], index: number): Computed<TableResult | Failure, typeof spec> =>
    attempt(String(index + 1), spec, () => drawTable(results, spec));
  const drawOwn: typeof draw = (spec, index) =>
    isWaiting(index) ? { result: pendingResult(String(index + 1)), resolved: spec } : draw(spec, index);
  const tables = analysis.tables.map(drawOwn);
  let shown: Run['tables'] | undefined;
  // Steps may have lagged over other periods than are left in the end, and must find their own distance again.
  const panelStep = source.reports.some(({ usedIndex }) => usedIndex) ? analysis.panel.step : panel.step;
  const steps = analysis.steps?.map((step, index) => resolvedStep(step, source.reports[index]));
  return {
    results,
    get tables() {
      return (shown ??= resultsOf(tables.length > 0 ? tables : [drawOwn(NEW_TABLE, 0)]));
    },
    resolved: {
      ...analysis,
      data: readsParts(analysis.steps ?? []) ? analysis.data : withDetected(analysis.data, source.detected),
      panel: { ...analysis.panel, step: panel.timeName === undefined ? undefined : panelStep },
      steps,
      models: underIds(specsOf(models), analysis.models),
      tests: underIds(specsOf(tests), analysis.tests),
      guides: underIds(specsOf(guides), analysis.guides),
      summaries: underIds(specsOf(summaries), analysis.summaries),
      simulations: underIds(specsOf(runner.simulations), analysis.simulations),
      tables: underIds(specsOf(tables), analysis.tables),
    },
    repeats: modelNames(analysis)
      .map((name) => withCopies(results, name))
      .map((names, index) => (names.length > 1 ? draw({ ...NEW_TABLE, models: names }, index).result : undefined)),
    renewals: renewalsOf(analysis),
    steps: source.reports,
    pending: [...pending, ...waiting],
    advice,
    lateProblems: late.lateProblems,
  };
}

/** The first thing that failed, for callers to whom any failure is fatal. */
export function firstProblem(run: Run): Problem | undefined {
  const { results, resolved, lateProblems } = run;
  if (lateProblems.length > 0) return lateProblems[0].problem;
  const parts: Record<string, object[]> = {
    Model: results.models,
    Test: results.tests.filter((result, index) => !isIdle(resolved.tests[index], result)),
    Guide: results.guides,
    Summary: results.summaries,
    Simulation: results.simulations,
    Table: (resolved.tables.length > 0 ? run.tables : []).map((table, index) =>
      succeeded(table) && table.absence ? { name: String(index + 1), error: table.absence } : table,
    ),
  };
  for (const [kind, entries] of Object.entries(parts)) {
    const failure = entries.find((entry): entry is Failure => !succeeded(entry));
    if (failure) return { ...failure.error, message: `${kind} ${failure.name}: ${failure.error.message}` };
  }
  return undefined;
}
