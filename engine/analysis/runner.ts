import { blaming, Refusal } from '../base/refusal.ts';
import { reportProgress } from '../base/progress.ts';
import { unknownName } from '../base/suggest.ts';
import { Dataset } from '../data/dataset.ts';
import type { Panel } from '../data/panel.ts';
import { asIdentifier, isComplete } from '../data/table.ts';
import { requireSuitable, unsuitability, type Outcome, type Test } from '../diagnostics/declaration.ts';
import { TESTS } from '../diagnostics/index.ts';
import { testResult, type TestResult } from '../diagnostics/result.ts';
import { ESTIMATORS } from '../estimators/index.ts';
import type { Fit, FittedModel } from '../model/fit.ts';
import { findMethod, readOptions } from '../model/options.ts';
import { modelResult, type ModelResult } from '../model/result.ts';
import { readErrors } from '../model/specification.ts';
import type { Locate } from './files.ts';
import { Memo } from './memo.ts';
import { MODEL_FIELDS, modelNames, TEST_FIELDS, type Analysis, type ModelSpec, type TestSpec } from './schema.ts';
import type { Simulated } from './simulations.ts';
import type { ModelSeries } from '../data/expression/scope.ts';
import type { Computed } from './computed.ts';
import { combinedColumns } from '../model/selection.ts';

type ComputedModel = Computed<ModelResult, ModelSpec> & { model: FittedModel };

function suggestionsFor(model: FittedModel): ModelResult['suggestions'] {
  return TESTS.flatMap((test) => {
    const label = test.takes === 'model' && !unsuitability(test, model) && test.suggest?.(model);
    return label ? [{ test: test.id, label }] : [];
  });
}

/** Runs the models and tests of an analysis over one data set. Nothing is computed twice while the analysis is edited. */
export class Runner {
  readonly dataset: Dataset;
  /** One for each of the analysis's, which the cache has run. */
  simulations: Simulated[] = [];
  private readonly fits = new Memo<Fit>();
  private readonly models = new Memo<ComputedModel>();
  private readonly others = new Memo<unknown>();

  constructor(
    panel: Panel,
    /** May be replaced by an analysis with the same data, variables and filter. */
    public analysis: Analysis,
    locate?: Locate,
  ) {
    this.dataset = new Dataset(panel, analysis, (series, name) => this.series(series, name), locate);
  }

  /** Forgets what has not been asked for since the last call. */
  sweep(): void {
    for (const memo of [this.fits, this.models, this.others]) memo.sweep();
  }

  /** Computes something once for as long as it is asked for with the same `dependencies`. */
  remember<T>(dependencies: unknown, compute: () => T): T {
    return this.others.get(dependencies, compute) as T;
  }

  model(name: string): ComputedModel {
    const { name: given, estimator: id, filter, vcov: asked, ...input } = this.specOf(name);
    const estimator = findMethod('estimator', ESTIMATORS, id);
    const options = readOptions(estimator.options, input, MODEL_FIELDS);
    const { vcov, columns } = readErrors(estimator, asked);
    const required = blaming('vcov.by', () =>
      columns.flatMap((name) => combinedColumns(this.dataset, name)).filter((column) => this.hasGaps(column)),
    );
    const clusters = estimator.weighsByClusters ? columns : undefined;
    const data = { dataset: this.dataset, filter, required, clusters };
    const fit = this.fits.get([id, options, filter, required, clusters], () => {
      reportProgress(`Fitting ${name}`);
      return estimator.fit(data, options);
    });
    return this.models.get([name, id, options, filter, vcov], () => {
      const model = { name, estimator: id, options, data, fit, vcov, covariance: fit.covariance(vcov) };
      const resolved = { name, estimator: id, ...options, ...fit.resolved, filter, vcov: model.covariance.spec };
      const result = modelResult(model, estimator);
      return { model, result: { ...result, suggestions: suggestionsFor(model) }, resolved };
    });
  }

  test(spec: TestSpec): Computed<TestResult, TestSpec> {
    const { test: id, model, models, variable, ...input } = spec;
    const test = findMethod('test', TESTS, id);
    const options = readOptions(test.options, input, TEST_FIELDS);
    const names = this.subjectsOf(test, spec);
    return this.remember([spec, names, names.map((name) => this.specOf(name))], () => {
      const outcome = this.runTest(test, names, variable, options);
      const subject =
        variable === undefined ? (test.takes !== 'models' ? { model: names[0] } : { models: names }) : { variable };
      return {
        result: { ...testResult(test, names, outcome, options), variable },
        resolved: { test: id, ...subject, ...options, ...outcome.resolved },
      };
    });
  }

  private specOf(name: string): ModelSpec {
    const names = modelNames(this.analysis);
    if (!names.includes(name)) throw unknownName('model', name, names);
    return this.analysis.models[names.indexOf(name)];
  }

  /** Only a column with gaps can change the sample, so switching between complete ones does not refit. */
  private hasGaps(name: string): boolean {
    return !isComplete(asIdentifier(this.dataset.column(name)));
  }

  private subjectsOf(test: Test, { model, models, variable }: TestSpec): string[] {
    const refuse = (complaint: string): never => {
      throw new Refusal('invalid-option', `The test "${test.id}" ${complaint}`);
    };
    if ([model, models, variable].filter((subject) => subject !== undefined).length > 1) {
      refuse('has more than one of "model", "models" and "variable". Keep one.');
    }
    if (test.takes === 'models') {
      return models?.length === 2 && models[0] !== models[1]
        ? models
        : refuse('compares two different models. Name them in "models".');
    }
    if (test.takes === 'variable')
      return variable === undefined ? refuse('takes a variable. Name it in "variable".') : [];
    if (variable !== undefined)
      return test.runOnVariable ? [] : refuse('takes a model, not a variable. Name it in "model".');
    if (models !== undefined) refuse('takes one model. Name it in "model".');
    return [model ?? modelNames(this.analysis)[0] ?? refuse('needs a model. Add one to the analysis.')];
  }

  private runTest(
    test: Test,
    names: string[],
    variable: string | undefined,
    options: Record<string, unknown>,
  ): Outcome {
    const models = names.map((name) => this.fitted(name));
    for (const model of models) requireSuitable(test, model);
    reportProgress(test.label);
    if (test.takes === 'models') return test.run([models[0], models[1]], options);
    if (test.takes === 'variable') return test.run(this.dataset, variable ?? '', options);
    return variable !== undefined && test.runOnVariable
      ? test.runOnVariable(this.dataset, variable, options)
      : test.run(models[0], options);
  }

  /** A model that something else depends on. Its refusal loses its remedies, which are edits of the model. */
  fitted(name: string): FittedModel {
    this.specOf(name);
    try {
      return this.model(name).model;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(error.code, `The model "${name}" cannot be fitted. ${error.message}`);
    }
  }

  private series(series: ModelSeries, name: string): Float64Array {
    const parts = this.fitted(name).fit.decompose?.();
    if (!parts || (series === 'effect' && !parts.effect)) {
      throw new Refusal('unsuitable-model', `The model "${name}" has no ${series} values. Choose another model.`);
    }
    const { sample, outcome, residual, effect = residual } = parts;
    const values = new Float64Array(this.dataset.whole.size).fill(NaN);
    sample.rows.forEach(
      (row, i) =>
        (values[row] = series === 'fitted' ? outcome[i] - residual[i] : (series === 'effect' ? effect : residual)[i]),
    );
    return values;
  }
}
