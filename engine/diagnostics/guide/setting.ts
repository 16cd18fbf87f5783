// What the guide knows before any test: the equation, and the shape of its data.
import { blaming, Refusal } from '../../base/refusal.ts';
import { parseFormula, printFormula, printTerm } from '../../data/expression/formula.ts';
import { printExpression } from '../../data/expression/print.ts';
import { shapeOf, type SampleShape } from '../../data/sample.ts';
import { fitPooled } from '../../estimators/linear/pooled.ts';
import { buildDesign, withoutIntercept, type Design } from '../../model/design/design.ts';
import { laggedOutcomes } from '../../model/instruments/exogeneity.ts';
import type { Fit } from '../../model/fitting/fit.ts';
import type { ModelData } from '../../model/design/selection.ts';
import type { Variable } from '../../model/design/terms.ts';
import { variesWithin } from '../variation.ts';
import type { TitleOf } from '../../data/expression/words.ts';
import { withTerms, recordsOfVariables } from '../../model/declaring/term-records.ts';

/** From this many units on, clustered errors need no special care. */
export const MANY_UNITS = 50;
/** From this many periods on, errors that rely on the time dimension are usable. */
export const MANY_PERIODS = 20;

export interface Setting {
  data: ModelData;
  titleOf: TitleOf;
  /** Always with an intercept. */
  formula: string;
  interceptAdded: boolean;
  design: Design;
  pooled: Fit;
  shape: SampleShape;
  unit: string;
  time?: string;
  /** The regressors that pooled OLS keeps, without the intercept. */
  regressors: Variable[];
  /** The names of those that never change within a unit. */
  invariant: string[];
  /** The names of those that are the outcome's past. */
  lagged: string[];
}

export function settingOf(data: ModelData, given: string, titleOf: TitleOf): Setting {
  const parsed = blaming('formula', () => parseFormula(given));
  const formula = parsed.intercept
    ? given.trim()
    : printFormula(printExpression(parsed.outcome), parsed.terms.map(printTerm), true);
  if (parsed.terms.length === 0)
    throw new Refusal('no-regressors', 'The guide needs a regressor. Add at least one.', { field: 'formula' });
  const design = buildDesign(data, { formula });
  const { sample } = design;
  const pooled = fitPooled(design);
  const regressors = withoutIntercept(design).regressors.filter(({ name }) => pooled.terms.includes(name));
  return {
    data,
    titleOf: withTerms(titleOf, recordsOfVariables(design.regressors)),
    formula,
    interceptAdded: !parsed.intercept,
    design,
    pooled,
    shape: shapeOf(sample),
    unit: sample.panel.unitName,
    time: sample.panel.timeName,
    regressors,
    invariant: regressors.filter((regressor) => !variesWithin(regressor, sample.units)).map(({ name }) => name),
    lagged: laggedOutcomes({ ...design, regressors }).map(({ name }) => name),
  };
}
