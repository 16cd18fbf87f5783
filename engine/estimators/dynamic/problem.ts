// From a formula and the roles of its variables to the numbers of a GMM problem.
import type { Said } from '../../base/notice.ts';
import { blaming } from '../../base/refusal.ts';
import { parseTerms, termKey, type Term } from '../../data/expression/formula.ts';
import { displayName } from '../../data/expression/print.ts';
import { subsample, type Sample } from '../../data/sample.ts';
import { asIdentifier, isMissing, rowsWhere } from '../../data/table.ts';
import { unitClusters } from '../../model/covariance/own-clusters.ts';
import type { Design } from '../../model/design/design.ts';
import { asLagged, variableName } from '../../data/expression/lags.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import { markMissing, selectRows, type ModelData } from '../../model/design/selection.ts';
import { checkedVariable, expandTerms, interceptOf, Parts, variable, type Variable } from '../../model/design/terms.ts';
import { gather, mean, product } from '../../numerics/algebra/vectors.ts';
import { equationsOf, stacked } from './equations.ts';
import type { Problem } from './estimation.ts';
import type { Source, Standard } from './instrument-blocks.ts';
import { InstrumentMatrix } from './instrument-matrix.ts';
import type { GmmOptions } from './options.ts';
import type { InstrumentSet, Roles } from './roles.ts';
import { offsetWarning } from './cautions.ts';
import { requireTimeOrder } from '../../data/panel.ts';
import { coefficientName } from '../../model/declaring/term-records.ts';

export interface Plan {
  roles: Roles;
  sets: InstrumentSet[];
  /** The regressors that are their own instruments. */
  exogenous: Term[];
  /** Instruments taken as they are at the equation's period. An equation that lacks one is dropped. */
  untransformed: Term[];
}

export interface Prepared {
  problem: Problem;
  design: Design;
  kept: Variable[];
  screening: Regression;
  warnings: Said[];
}

function periodDummies({ periods, panel }: Sample): Variable[] {
  const name = panel.timeName ?? 'period';
  return Array.from({ length: periods.count - 1 }, (_, j) => {
    const values = gather(new Float64Array(periods.count).fill(1, j + 1, j + 2), periods.codes);
    const part = { variable: name, level: periods.nameOf(j + 1) };
    return { ...variable(coefficientName([part]), values, 'period dummies'), parts: [part] };
  });
}

/** What a transformation leaves of a constant must not pass for an instrument. Missing values become 0 too. */
function withoutRounding(values: Float64Array, noise: number): Float64Array {
  const least = 1e-4 * noise;
  let cleaned = values;
  for (let e = 0; e < values.length; e++) {
    if (values[e] === 0 || Math.abs(values[e]) > least) continue;
    if (cleaned === values) cleaned = values.slice();
    cleaned[e] = 0;
  }
  return cleaned;
}

/**
 * Takes the mean out of the level equations, which follow the `transformed` ones. Beside the intercept that changes
 * nothing, but without it an instrument whose mean dwarfs its spread would pass for a copy of the intercept.
 */
function centredInLevels(values: Float64Array, transformed: number): Float64Array {
  const centred = values.map((value) => (Number.isNaN(value) ? 0 : value));
  const levels = centred.subarray(transformed);
  const centre = mean(levels);
  for (let e = 0; e < levels.length; e++) levels[e] -= centre;
  return centred;
}

/** The columns of a term that may be missing in some rows. */
function withGaps(term: Term, parts: Parts, sample: Sample): Variable[] {
  const present = rowsWhere(sample.size, (i) =>
    term.every((part) => !isMissing(parts.read(part).column, sample.rows[i])),
  );
  if (present.length === 0) return [];
  return expandTerms([term], true, parts, subsample(sample, present)).map((column) => {
    const values = new Float64Array(sample.size).fill(NaN);
    present.forEach((position, i) => (values[position] = column.values[i]));
    return { ...column, values };
  });
}

export function prepare(
  data: ModelData,
  { roles, sets, exogenous, untransformed }: Plan,
  options: GmmOptions,
): Prepared {
  const { dataset } = data;
  const { whole } = dataset;
  requireTimeOrder(dataset.panel);
  const isSystem = options.method === 'system';
  const parts = new Parts(dataset);
  const extra = blaming('instruments', () => parseTerms(options.instruments ?? []));
  const outcomeValues = blaming('formula', () => parts.numbers(roles.outcome));
  blaming('formula', () => roles.terms.flat().forEach((part) => parts.read(part)));
  if (options.missingInstruments === 'drop')
    blaming('instruments', () => extra.flat().forEach((part) => parts.read(part)));
  const used = parts.columns;
  for (const name of data.required) used.set(name, asIdentifier(dataset.column(name)));
  const selection = selectRows(data, used);
  const incomplete = new Uint8Array(whole.size);
  for (const column of used.values()) markMissing(column, whole.rows, incomplete);
  const numbersOf = (term: Term): Float64Array => term.map((part) => parts.numbers(part)).reduce(product);
  const direct = untransformed.map(numbersOf);
  const equations = equationsOf(
    { whole, usable: selection.sample, incomplete, required: direct },
    options,
    (entering) => unitClusters(dataset, entering, data.clusters),
  );

  const { sample } = equations;
  const slopes = blaming('formula', () => expandTerms(roles.terms, roles.intercept || !isSystem, parts, sample));
  const dummies = options.effects === 'twoway' ? periodDummies(sample) : [];
  const intercept = isSystem && roles.intercept ? [interceptOf(sample.size)] : [];
  const outcome = checkedVariable(displayName(roles.outcome), gather(outcomeValues, sample.rows));
  const design: Design = {
    ...selection,
    sample,
    dataset,
    outcome,
    regressors: [...intercept, ...slopes, ...dummies],
    endogenous: new Set(),
    instruments: [],
    expressions: parts.expressions,
  };
  const stack = (column: Variable): Variable => ({ ...column, values: stacked(equations, column.values) });
  const regressors = design.regressors.map(stack);
  const screening = regress({ ...design, outcome: stack(outcome), regressors });
  refuseDegenerate(screening, 'Differencing removes whatever is time-invariant. Use a system.');

  const standard = (source: Source, values: Float64Array, where: GmmOptions['instrumentEquation']): Standard[] =>
    (!isSystem ? (['difference'] as const) : where === 'separate' ? (['difference', 'level'] as const) : [where]).map(
      (equation) => ({ ...source, values, equation }),
    );
  const ofTerm = (term: Term, { name, values, noise }: Variable): Standard[] =>
    standard(
      { kind: 'standard', name, keys: [termKey(term), termKey(asLagged(term, roles.recipes).variable)] },
      withoutRounding(intercept.length > 0 ? centredInLevels(values, equations.transformed) : values, noise),
      options.instrumentEquation,
    );
  const gmmStyle = sets.map((set) => ({
    ...set,
    kind: 'gmm' as const,
    name: variableName(set),
    keys: [termKey(asLagged(set.variable, roles.recipes).variable)],
    values: numbersOf(set.variable),
  }));
  const instruments = new InstrumentMatrix(equations, whole, gmmStyle, [
    ...exogenous.flatMap((term) =>
      regressors.filter((column) => column.term === termKey(term)).flatMap((column) => ofTerm(term, column)),
    ),
    ...extra.flatMap((term) =>
      blaming('instruments', () => withGaps(term, parts, sample)).flatMap((column) => ofTerm(term, stack(column))),
    ),
    ...untransformed.flatMap((term, j) =>
      ofTerm(term, variable(termKey(term), gather(gather(direct[j], sample.rows), equations.rows))),
    ),
    ...regressors
      .slice(intercept.length + slopes.length)
      .flatMap(({ name, values }) =>
        standard({ kind: 'time-dummies', name, keys: [] }, values, options.timeDummyEquation),
      ),
    ...intercept.flatMap(({ name }) => standard({ kind: 'intercept', name, keys: [] }, regressors[0].values, 'level')),
  ]);
  const kept = design.regressors.filter((_, j) => screening.regressors.includes(regressors[j]));
  const problem = {
    instruments,
    outcome: screening.data.outcome.values,
    regressors: screening.regressors.map(({ values }) => values),
    levels: [outcome, ...kept].map(({ values }) => values),
    clusters: equations.clusters,
    options,
  };
  return { problem, design, kept, screening, warnings: offsetWarning(gmmStyle) };
}
