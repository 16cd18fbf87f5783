import { Refusal } from '../base/refusal.ts';
import { counted, grouped, listed } from '../base/wording.ts';
import type { Figure } from '../figures/figure.ts';
import type { ModelSeries } from '../data/expression/values.ts';
import { shapeOf, type SampleShape } from '../data/sample.ts';
import { sum } from '../numerics/vectors.ts';
import type { BlockCovariance } from './covariance/declaration.ts';
import { blocksOf } from './covariance/entries.ts';
import { ownCovariance } from './covariance/index.ts';
import type { Design } from './design.ts';
import type { AuxiliaryParameter, Detail, Estimator, Fit, FittedModel, Reading, Stats } from './fit.ts';
import { coefficientRows, inferenceWith, type Coefficient } from './inference.ts';
import { INTERCEPT } from './terms.ts';
import { fStatistic, waldQuadratic, waldTest, zeroRestrictions, type Statistic } from './wald.ts';

export interface ModelResult {
  name: string;
  estimator: string;
  label: string;
  abbreviation: string;
  outcome: string;
  sample: SampleShape;
  effects: Fit['effects'];
  coefficients: Coefficient[];
  auxiliary: Coefficient[];
  marginalEffects?: { outcome?: number; coefficients: Coefficient[] }[];
  ratio?: string;
  equation?: Fit['equation'];
  /** What it can add to the data. */
  series: ModelSeries[];
  readings?: Reading[];
  figures?: Figure[];
  fixedEffects?: Fit['fixedEffects'];
  /** That all slopes are zero; absent where the covariance is too singular for it. */
  modelTest?: Statistic;
  errors: { label: string; description: string; reference: 't' | 'normal' };
  stats: Stats;
  details: Detail[];
  dropped: string[];
  warnings: string[];
  notes: string[];
}

const slopesAmong = (terms: string[]): number[] => terms.flatMap((term, j) => (term.endsWith(INTERCEPT) ? [] : [j]));

/** Independent regressions each add their own quadratic form. */
function testByBlocks({ terms, estimates }: Fit, { blocks, df }: BlockCovariance): Statistic {
  const width = blocks[0].length;
  const restrictions = zeroRestrictions(slopesAmong(terms.slice(0, width)), width);
  const quadratics = blocks.map((block, b) =>
    waldQuadratic(estimates.slice(b * width, (b + 1) * width), ownCovariance(block, df), restrictions),
  );
  const count = blocks.length * restrictions.values.length;
  return fStatistic(sum(quadratics) / count, count, df);
}

function testOfSlopes({ fit, covariance }: FittedModel): Statistic | undefined {
  const slopes = slopesAmong(fit.terms);
  if (slopes.length === 0) return undefined;
  try {
    return 'blocks' in covariance
      ? testByBlocks(fit, covariance)
      : waldTest(fit.estimates, covariance, zeroRestrictions(slopes, fit.terms.length));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function missingNote({ nMissing, missingBy }: Design): string[] {
  const culprits = listed(
    missingBy.map(([name, rows]) => `${name} (${grouped(rows)})`),
    5,
  );
  return nMissing > 0
    ? [`Left out: ${counted(nMissing, 'row')} with a missing or non-finite value in ${culprits}.`]
    : [];
}

function droppedWarning({ dropped, effects }: Fit): string[] {
  const cause = effects.some(({ kind }) => kind === 'fixed')
    ? 'the fixed effects or earlier terms'
    : 'earlier terms, or without variation';
  return dropped.length > 0 ? [`Dropped as collinear with ${cause}: ${listed(dropped)}.`] : [];
}

function perfectFitWarning({ regression }: Fit): string[] {
  const exact = regression && regression.rss <= 1e-20 * regression.tss;
  return exact
    ? ['The fit is exact, so the standard errors are only rounding error. Is the outcome computed from the regressors?']
    : [];
}

function withTechnique(name: string, { technique }: Fit): string {
  return technique ? `${name.replace(/ OLS$/, '')} ${technique}` : name;
}

export function modelResult(model: FittedModel, { label, abbreviation }: Estimator): ModelResult {
  const { fit, covariance } = model;
  const { design, nobs, dfResidual } = fit;
  const assessment = fit.assess?.(model.vcov, covariance) ?? {};
  const infer = inferenceWith(fit.covariance ? covariance.df : Infinity);
  const rowOf = ({ term, estimate, stdError, isScale }: AuxiliaryParameter): Coefficient =>
    isScale ? { term, estimate, stdError } : infer(term, estimate, stdError);
  if (![...fit.estimates, ...blocksOf(covariance).flat(2)].every(Number.isFinite))
    throw new Error('an estimate or its variance is not a number');
  return {
    name: model.name,
    estimator: model.estimator,
    label: withTechnique(fit.label ?? label, fit),
    abbreviation: withTechnique(fit.abbreviation ?? abbreviation, fit),
    outcome: fit.outcome ?? design.outcome.name,
    sample: shapeOf(fit.sample),
    effects: fit.effects,
    coefficients: coefficientRows(fit.terms, fit.estimates, covariance),
    auxiliary: [...(fit.auxiliary ?? []), ...(assessment.auxiliary ?? [])].map(rowOf),
    marginalEffects: assessment.marginalEffects?.map(({ outcome, effects }) => ({
      outcome,
      coefficients: effects.map(rowOf),
    })),
    ratio: fit.ratio,
    equation: fit.equation,
    figures: assessment.figures,
    series: !fit.decompose
      ? []
      : fit.effects.length > 0 && !fit.hidesEffects
        ? ['fitted', 'residual', 'effect']
        : ['fitted', 'residual'],
    readings: assessment.readings,
    fixedEffects: fit.fixedEffects,
    modelTest: testOfSlopes(model),
    errors: {
      label: covariance.label,
      description: covariance.description,
      reference: covariance.df === Infinity && !covariance.dfOfContrasts ? 'normal' : 't',
    },
    stats: {
      nobs,
      nUnits: fit.sample.units.count,
      nMissing: design.nMissing,
      dfResidual,
      ...fit.stats,
      ...covariance.stats,
      ...assessment.stats,
    },
    details: [...(assessment.details ?? []), ...(fit.details ?? [])],
    dropped: [...fit.dropped, ...(fit.separated ?? [])],
    warnings: [
      ...droppedWarning(fit),
      ...perfectFitWarning(fit),
      ...fit.warnings,
      ...(assessment.warnings ?? []),
      ...(covariance.warnings ?? []),
    ],
    notes: [...missingNote(design), ...(fit.notes ?? [])],
  };
}
