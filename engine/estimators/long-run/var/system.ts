// From the outcomes of a panel VAR to its transformed equations and their instruments.
import { enforceLimit } from '../../../base/limits.ts';
import { blaming, Refusal } from '../../../base/refusal.ts';
import { Dataset } from '../../../data/dataset.ts';
import { parseTerms } from '../../../data/expression/formula.ts';
import type { Expression } from '../../../data/expression/parse.ts';
import { numberColumn } from '../../../data/expression/values.ts';
import { requireTimeOrder } from '../../../data/panel.ts';
import type { Sample } from '../../../data/sample.ts';
import { markMissing, selectRows, type ModelData, type Selection } from '../../../model/design/selection.ts';
import { Parts, type Variable } from '../../../model/design/terms.ts';
import { leastSquares } from '../../../numerics/algebra/least-squares.ts';
import { gather } from '../../../numerics/algebra/vectors.ts';
import { equationsOf, stacked } from '../../dynamic/equations.ts';
import { InstrumentMatrix } from '../../dynamic/instrument-matrix.ts';
import { asArgument, lagging, lessMeans, meansByPeriod, numericVariables, type TableVariable } from '../levels.ts';
import { requireReach } from '../series-length.ts';
import type { VarOptions } from './options.ts';

export interface VarData {
  dataset: Dataset;
  selection: Selection;
  /** By positions in the whole data. */
  incomplete: Uint8Array;
  outcomes: TableVariable[];
  /** All outcomes at lag 1, then at lag 2 and so on, and then the exogenous terms. */
  regressors: TableVariable[];
  exogenous: TableVariable[];
  expressions: Expression[];
}

export function readVar(data: ModelData, options: VarOptions): VarData {
  const { dataset } = data;
  const { whole } = dataset;
  requireTimeOrder(dataset.panel);
  const parts = new Parts(dataset);
  const read = (field: 'outcomes' | 'exogenous'): TableVariable[] =>
    blaming(field, () => numericVariables(parseTerms(options[field] ?? []), parts));
  const written = read('outcomes');
  if (written.length < 2)
    throw new Refusal(
      'too-few-outcomes',
      'A panel VAR needs two or more different outcomes. Add them under “Outcomes”.',
      { field: 'outcomes' },
    );
  const count = written.length;
  const given = [...written, ...read('exogenous')];
  const twice = given.slice(count).find(({ term }) => written.some((outcome) => outcome.term === term));
  if (twice)
    throw new Refusal(
      'invalid-option',
      `${twice.name} is an outcome, so it cannot be exogenous. Keep it in one list.`,
      { field: 'exogenous' },
    );
  requireReach(whole, options.lags + 1, 'lags');
  enforceLimit(
    'coefficients',
    count * (count * options.lags + given.length - count),
    'The model',
    'Use fewer lags or outcomes.',
  );

  const complete = (): Sample => selectRows({ ...data, common: undefined }, parts.columns).sample;
  const all = options.demean ? lessMeans(given, meansByPeriod(given, complete())) : given;
  const [outcomes, exogenous] = [all.slice(0, count), all.slice(count)];
  const lagged = lagging(whole);
  const lags = Array.from({ length: options.lags }, (_, j) =>
    outcomes.map((outcome): TableVariable => {
      const name = `lag(${asArgument(outcome)}, ${j + 1})`;
      return {
        name,
        term: name,
        values: lagged(outcome.values, j + 1),
        noise: outcome.noise,
        source: { parts: [name], factors: [] },
      };
    }),
  );
  const regressors = [...lags.flat(), ...exogenous];
  const used = new Map([...outcomes, ...regressors].map(({ name, values }) => [name, numberColumn(values)]));
  const incomplete = new Uint8Array(whole.size);
  for (const column of used.values()) markMissing(column, whole.rows, incomplete);
  return {
    dataset,
    selection: selectRows(data, used),
    incomplete,
    outcomes,
    regressors,
    exogenous,
    expressions: parts.expressions,
  };
}

export interface VarSystem {
  instruments: InstrumentMatrix;
  /** By transformed rows. */
  outcomes: Float64Array[];
  regressors: Float64Array[];
}

/** As in difference GMM, on the `usable` rows. Every equation has the same regressors and instruments. */
export function systemOf(data: VarData, usable: Sample, { transformation, maxLag, collapse }: VarOptions): VarSystem {
  const { whole } = data.dataset;
  const states = { whole, usable, incomplete: data.incomplete, required: [] };
  const equations = equationsOf(states, { method: 'difference', transformation }, ({ units }) => units);
  const transformed = (column: TableVariable): Variable => ({
    ...column,
    values: stacked(equations, gather(column.values, equations.sample.rows)),
  });
  const [outcomes, regressors] = [data.outcomes.map(transformed), data.regressors.map(transformed)];
  if (equations.count <= regressors.length || equations.clusters.count < 2)
    throw new Refusal(
      'too-few-periods',
      'There are too few periods or units for so many coefficients. Use fewer lags or outcomes.',
    );
  const { kept } = leastSquares(outcomes[0].values, regressors);
  const lost = regressors.find((_, j) => !kept.includes(j));
  if (lost)
    throw new Refusal(
      'no-variation',
      `Within the units, ${lost.name} is constant or collinear with other terms. Remove it.`,
      { field: 'outcomes' },
    );

  const instruments = new InstrumentMatrix(
    equations,
    whole,
    data.outcomes.map(({ name, values }) => ({
      kind: 'gmm',
      name,
      keys: [],
      minLag: 2,
      maxLag,
      collapse,
      equation: 'difference',
      values,
    })),
    regressors
      .slice(regressors.length - data.exogenous.length)
      .map(({ name, values }) => ({ kind: 'standard', name, keys: [], equation: 'difference', values })),
  );
  return {
    instruments,
    outcomes: outcomes.map(({ values }) => values),
    regressors: regressors.map(({ values }) => values),
  };
}
