// The equations of a system, each fitted alone.
import * as z from 'zod';
import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { buildDesigns, inEquation, type Design } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { allInstruments, refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import type { ModelData } from '../../model/design/selection.ts';
import { spanOf, type Span } from '../../model/instruments/span.ts';
import type { Variable } from '../../model/design/terms.ts';
import { levelResiduals, type ComponentMethod } from '../random/components.ts';
import { fitRandomInstrumented } from '../instruments/random-2sls.ts';
import { betweenRegression } from '../linear/between.ts';
import { withinRegression } from '../linear/within.ts';

const terms = z.array(z.string()).optional();

export const equationSchema = z.strictObject({
  name: z.string(),
  formula: z.string(),
  endogenous: terms,
  instruments: terms,
  withinOnly: terms,
});

type EquationSpec = z.infer<typeof equationSchema>;

export interface SystemSpec {
  equations: EquationSpec[];
  transform: 'random' | 'pooled' | 'within' | 'between';
  method: ComponentMethod;
}

export interface Equation {
  name: string;
  /** Untransformed. */
  design: Design;
  alone: Regression;
  /** The outcome, the regressors that are kept and the residuals: in levels for random effects, else transformed. */
  outcome: Float64Array;
  regressors: Variable[];
  residuals: Float64Array;
  /** The instruments, in three-stage least squares. */
  span?: Span;
}

export function isThreeStage({ equations }: SystemSpec): boolean {
  return equations.some(({ endogenous = [] }) => endogenous.length > 0);
}

function checkNames(equations: EquationSpec[]): void {
  enforceLimit('equations', equations.length, 'The system', 'Use fewer equations.');
  const seen = new Set<string>();
  for (const { name } of equations) {
    // Restrictions ignore spaces, so those cannot tell two names apart.
    const squeezed = name.replace(/\s+/g, '');
    if (squeezed === '' || /[[\]`]/.test(name))
      throw new Refusal('invalid-option', 'Each equation needs a name, without square brackets or backticks.', {
        field: 'equations',
      });
    if (seen.has(squeezed))
      throw new Refusal('invalid-option', `Two equations are called "${name}". Rename one.`, { field: 'equations' });
    seen.add(squeezed);
  }
}

function checkWithinOnly(system: SystemSpec): void {
  const user = system.equations.find(({ withinOnly = [] }) => withinOnly.length > 0);
  if (!user) return;
  const start = `The equation "${user.name}" has "withinOnly" terms, which need`;
  if (system.transform !== 'random' || !isThreeStage(system)) {
    const message = `${start} the ec2sls instruments of a system with "transform": "random" and endogenous regressors. Remove them.`;
    throw new Refusal('invalid-option', message, { field: 'equations' });
  }
  if (system.method === 'nerlove') return;
  throw new Refusal('invalid-option', `${start} "method": "nerlove", as the between step would be inconsistent.`, {
    field: 'method',
    remedies: [{ label: 'Use Nerlove', set: { method: 'nerlove' } }],
  });
}

function fitRandomEquation(design: Design, { name, withinOnly }: EquationSpec, system: SystemSpec): Equation {
  const instrumentSet = isThreeStage(system) ? 'ec2sls' : 'g2sls';
  const fit = fitRandomInstrumented(design, { method: system.method, instrumentSet, withinOnly });
  const alone = fit.regression;
  return {
    name,
    design,
    alone,
    outcome: design.outcome.values,
    regressors: design.regressors.filter((regressor) => fit.terms.includes(regressor.name)),
    residuals: levelResiduals(design, alone),
    span: alone.span,
  };
}

function fitTransformedEquation(design: Design, { name }: EquationSpec, system: SystemSpec): Equation {
  const { sample } = design;
  const alone =
    system.transform === 'within'
      ? withinRegression(design, indexEffects(sample, 'unit'))
      : system.transform === 'pooled'
        ? regress(design)
        : betweenRegression(design, sample.units);
  refuseDegenerate(alone);
  const { data, regressors, residuals } = alone;
  const span = isThreeStage(system) ? (alone.span ?? spanOf(allInstruments(data))) : undefined;
  return { name, design, alone, outcome: data.outcome.values, regressors, residuals, span };
}

export function fitEquations(data: ModelData, system: SystemSpec): Equation[] {
  const { equations } = system;
  checkNames(equations);
  checkWithinOnly(system);
  const designs = buildDesigns(
    data,
    equations.map((spec) => ({ ...spec, equation: spec.name })),
  );
  const total = (count: (design: Design) => number): number => designs.reduce((sum, design) => sum + count(design), 0);
  enforceLimit(
    'coefficients',
    total(({ regressors }) => regressors.length),
    'The system',
    'Use fewer terms.',
  );
  enforceLimit(
    'instruments',
    total((design) => allInstruments(design).length),
    'The system',
    'Use fewer instruments.',
  );
  const fitOne = system.transform === 'random' ? fitRandomEquation : fitTransformedEquation;
  return equations.map((spec, g) => inEquation(spec.name, () => fitOne(designs[g], spec, system)));
}
