// The variables of a long-run model, by the rows of the table, so that lags can reach outside the filter.
import { blaming, Refusal } from '../../base/refusal.ts';
import { parseFormula, printFormula, printTerm, termKey, type Term } from '../../data/expression/formula.ts';
import { printExpression } from '../../data/expression/print.ts';
import { laggedPositions, type Sample } from '../../data/sample.ts';
import { buildDesign, withoutIntercept, type Design } from '../../model/design/design.ts';
import { selectRows, type ModelData } from '../../model/design/selection.ts';
import { checkedVariable, Parts, type Variable } from '../../model/design/terms.ts';
import { difference, gather, product } from '../../numerics/algebra/vectors.ts';

/** Its `values` go by rows of the table, and are not finite where it is missing. */
export type TableVariable = Variable;

export interface Levels {
  /** As written, without the intercept, over the complete rows that pass the filters. */
  design: Design;
  /** Those rows before a common sample has narrowed them. */
  passing: Sample;
  /** The outcome and then the regressors; less their period means, if that was asked for. */
  variables: TableVariable[];
  /** For each of them, its period mean in every row. */
  means: () => Float64Array[];
}

export function requireNumeric(terms: readonly Term[], parts: Parts): void {
  const factor = terms.flat().find((part) => parts.read(part).isFactor);
  if (!factor) return;
  const message = `This method takes only numeric terms, but "${parts.read(factor).name}" has levels. Remove it, or make a variable of 0 and 1 from it.`;
  throw new Refusal('not-numeric', message);
}

export function numericVariables(terms: readonly Term[], parts: Parts): TableVariable[] {
  requireNumeric(terms, parts);
  return terms.map((term) => {
    const values = term.map((part) => parts.numbers(part)).reduce(product);
    const names = term.map((part) => parts.read(part).name);
    const present = values.filter(Number.isFinite);
    const { noise } = present.length > 0 ? checkedVariable(names.join(':'), present) : { noise: 0 };
    const source = { parts: names, factors: [] };
    return { name: names.join(':'), term: termKey(term), values, noise, source, madeFrom: term };
  });
}

/** A term as an argument of `lag` or `diff`. */
export const asArgument = ({ madeFrom = [] }: Variable): string => printTerm(madeFrom);

export const atRows = (column: TableVariable, rows: Int32Array): Variable => ({
  ...column,
  values: gather(column.values, rows),
});

/** Over each period's complete rows, of the units of `passing`. So a filter on time leaves the means that lags reach. */
export function meansByPeriod(columns: readonly TableVariable[], { panel, rows }: Sample): Float64Array[] {
  const { units, periods } = panel;
  const isIncluded = new Uint8Array(units.count);
  for (const row of rows) isIncluded[units.codes[row]] = 1;
  const complete = panel.order.filter(
    (row) => isIncluded[units.codes[row]] && columns.every(({ values }) => Number.isFinite(values[row])),
  );
  return columns.map(({ values }) => {
    const [totals, counts] = [new Float64Array(periods.count), new Float64Array(periods.count)];
    for (const row of complete) {
      totals[periods.codes[row]] += values[row];
      counts[periods.codes[row]]++;
    }
    return gather(
      totals.map((total, period) => total / counts[period]),
      periods.codes,
    );
  });
}

export const lessMeans = (columns: readonly TableVariable[], means: Float64Array[]): TableVariable[] =>
  columns.map((column, j) => ({ ...column, values: difference(column.values, means[j]) }));

/** Gives a column as it was some steps earlier. */
export function lagging(whole: Sample): (values: Float64Array, steps: number) => Float64Array {
  const known = new Map<number, Int32Array>();
  return (values, steps) => {
    if (steps === 0) return values;
    const earlier = known.get(steps) ?? laggedPositions(whole, steps);
    known.set(steps, earlier);
    const lagged = new Float64Array(values.length);
    whole.rows.forEach((row, i) => (lagged[row] = earlier[i] < 0 ? NaN : values[whole.rows[earlier[i]]]));
    return lagged;
  };
}

/** Refuses `- 1`, since every unit has an intercept of its own. */
export function requireOwnIntercepts(formula: string): void {
  const { outcome, terms, intercept } = blaming('formula', () => parseFormula(formula));
  if (intercept) return;
  const restored = printFormula(printExpression(outcome), terms.map(printTerm), true);
  throw new Refusal('formula', 'This model gives every unit an intercept of its own. Take "- 1" out of the formula.', {
    field: 'formula',
    remedies: [{ label: 'Keep the intercept', set: { formula: restored } }],
  });
}

export function readLevels(data: ModelData, formula: string, demean = false): Levels {
  const parts = new Parts(data.dataset);
  const written = blaming('formula', () => {
    const { outcome, terms } = parseFormula(formula);
    if (terms.length === 0) throw new Refusal('no-regressors', 'The model has no regressor. Add at least one.');
    parts.numbers(outcome);
    return numericVariables([[outcome], ...terms], parts);
  });
  const design = withoutIntercept(buildDesign(data, { formula }));
  const passing = data.common ? selectRows({ ...data, common: undefined }, parts.columns).sample : design.sample;
  // What counts as rounding error must not depend on rows that the filter has taken out.
  const variables = written.map((column, j) => ({ ...column, noise: [design.outcome, ...design.regressors][j].noise }));
  let known: Float64Array[] | undefined;
  const means = (): Float64Array[] => (known ??= meansByPeriod(variables, passing));
  return { design, passing, variables: demean ? lessMeans(variables, means()) : variables, means };
}
