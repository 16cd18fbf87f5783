// A maximum of a likelihood as a fit: parameters on their natural scale, with errors and marginal effects.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { parseFormula } from '../../data/expression/formula.ts';
import { rowsWhere } from '../../data/table.ts';
import type { CovarianceSpec } from '../../model/covariance/declaration.ts';
import { ownCovariance } from '../../model/covariance/index.ts';
import { type Stats, type Findings, combinedFindings } from '../../model/declaring/findings.ts';
import type { Decomposition, Fit } from '../../model/fitting/fit.ts';
import { Movement } from '../../model/margins/movement.ts';
import { deltaError, invertPositive, submatrix } from '../../numerics/algebra/matrix.ts';
import { difference } from '../../numerics/algebra/vectors.ts';
import { basisOf, type Basis } from './basis.ts';
import { negativeBinomialDensity, poissonDensity } from './densities/counts.ts';
import type { Density } from './densities/density.ts';
import { binaryDensity, orderedDensity } from './densities/discrete.ts';
import { limitedDensity } from './densities/limited.ts';
import { logisticLink, normalLink } from './densities/links.ts';
import { varianceFor, type Variance } from './errors.ts';
import { indexOf } from './likelihoods/likelihood.ts';
import { marginalEffects } from './margins/effects.ts';
import { marginsFigure } from './margins/figure.ts';
import { naturalScale } from './natural-scale.ts';
import { isBinary, isCount, isLimited } from './options.ts';
import { categoriesOf, limitsOf } from './outcome.ts';
import { narrowed, type Prepared } from './sample.ts';
import { findMaximum, SeparatedRows, type Maximum } from './search.ts';
import { sharedFit } from './shared-fit.ts';

const VANISHED: Record<string, string> = {
  alpha: 'The dispersion is zero at the maximum, on the boundary, so this is the Poisson fit.',
  sigmaUnit: 'The variance of the unit effects is zero at the maximum, on the boundary, so this is the pooled fit.',
};
const INCIDENTAL =
  'With few periods, estimating each unit’s effect biases the slopes away from zero (incidental parameters). The conditional logit has no such bias.';
const NOT_FIXED =
  'This effect acts on the dispersion, so it does not control for all that is constant within a unit (Allison and Waterman 2002). Poisson with fixed effects does.';
const FRACTIONS =
  'The outcome has values that are not integers, so classical errors do not hold. Choose robust or clustered ones.';

export function densityOf({ family, design: { outcome }, options }: Prepared): Density {
  const link = family.endsWith('logit') ? logisticLink : normalLink;
  if (isBinary(family)) return binaryDensity(outcome.values, link);
  if (isLimited(family)) return limitedDensity(outcome.values, limitsOf(options), family === 'truncated');
  if (!isCount(family)) return orderedDensity(outcome.values, categoriesOf(outcome.name, outcome.values), link);
  return family === 'poisson'
    ? poissonDensity(outcome.values)
    : negativeBinomialDensity(outcome.values, options.dispersion ?? 'quadratic');
}

/** The density's own parameters and the deviation of a normal effect, from the auxiliary parameters as reported. */
function densityArguments({ density, auxiliary }: Maximum, values: number[]): [number[], number] {
  return [
    density.auxiliary.map(({ isLogged }, j) => (isLogged ? Math.log(values[j]) : values[j])),
    values[auxiliary.findIndex(({ term }) => term === 'sigmaUnit')] ?? 0,
  ];
}

function statsOf({ options, design }: Prepared, maximum: Maximum, auxiliary: number[]): Stats {
  const { logLik, at, vanished, iterations, quadraturePoints, density } = maximum;
  const count = at.length + vanished.length;
  const [own, spread] = densityArguments(maximum, auxiliary);
  const [isRandom, latent] = [options.heterogeneity === 'random', density.latentVariance?.(own)];
  return {
    logLik,
    ...((isRandom || options.heterogeneity === 'none') && {
      aic: 2 * (count - logLik),
      bic: count * Math.log(design.sample.size) - 2 * logLik,
    }),
    ...(isRandom &&
      options.distribution === 'normal' && {
        sigma2Unit: spread ** 2,
        rho: latent && spread ** 2 / (spread ** 2 + latent),
        quadraturePoints,
      }),
    iterations,
  };
}

function solve(prepared: Prepared): { prepared: Prepared; basis: Basis; maximum: Maximum } {
  const density = densityOf(prepared);
  const basis = basisOf(prepared, density.scale);
  const { outcome, weights, sample } = prepared.design;
  const data = {
    outcome: outcome.values,
    columns: basis.columns,
    offset: prepared.offset,
    weights,
    units: sample.units,
  };
  try {
    return { prepared, basis, maximum: findMaximum({ prepared, basis, data }, density) };
  } catch (error) {
    if (!(error instanceof SeparatedRows)) throw error;
    const kept = rowsWhere(sample.size, (i) => error.marks[i] === 0);
    const warning = `${counted(sample.size - kept.length, 'row')} with a zero count left out, because the regressors${prepared.sets.length > 0 ? ' and effects together' : ''} predict them perfectly (separation).`;
    return solve(narrowed({ ...prepared, warnings: [...prepared.warnings, warning] }, kept));
  }
}

export function fitLikelihood(given: Prepared): Fit {
  const { prepared, basis, maximum } = solve(given);
  const { family, options, design } = prepared;
  const { evaluation, density, vanished } = maximum;
  const { values, jacobian } = naturalScale(basis, maximum);
  const first = basis.regressors.length;
  const [estimates, auxiliary] = [values.slice(0, first), values.slice(first)];
  const bread = invertPositive(evaluation.information);
  if (!bread)
    throw new Refusal(
      'singular',
      'The information matrix is singular, so some parameter is not identified. Simplify the model.',
    );
  const scores = { jacobian, bread, scores: evaluation.scores, termsAreUnits: maximum.termsAreUnits };
  let latest: Variance | undefined;
  const varianceOf = (spec: CovarianceSpec): Variance =>
    (latest =
      latest?.spec === spec
        ? latest
        : varianceFor(design, scores, spec, maximum.termsAreUnits || options.heterogeneity === 'random'));
  const responses = (own: number[]): ReturnType<Density['responses']> =>
    density.responses(...densityArguments(maximum, own));
  const { regressors } = basis;
  const movement = options.marginalEffects
    ? new Movement({ ...design, sample: prepared.levelled }, parseFormula(options.formula).terms.flat())
    : undefined;
  const margins =
    movement &&
    marginalEffects({ prepared, movement, regressors, estimates, auxiliary, responses, scale: density.scale });

  function assess(spec: CovarianceSpec): Findings {
    const { variance } = varianceOf(spec);
    const blocks = margins?.map(({ outcome, effects }) => ({
      outcome,
      effects: effects.map(({ term, estimate, gradient }) => ({
        term,
        estimate,
        stdError: deltaError(gradient, variance),
      })),
    }));
    return {
      auxiliary: [
        ...maximum.auxiliary.map(({ term, isCut }, j) => ({
          term,
          estimate: auxiliary[j],
          stdError: Math.sqrt(variance[first + j][first + j]),
          isScale: !isCut,
        })),
        ...vanished.map((term) => ({ term, estimate: 0, stdError: NaN, isScale: true })),
      ],
      marginalEffects: blocks,
      figures: blocks && [
        (titleOf) =>
          marginsFigure(
            blocks,
            isCount(family) || isLimited(family) ? 'the mean of the outcome' : 'the probability',
            titleOf,
          ),
      ],
      warnings: [
        ...(movement?.heldWarnings() ?? []),
        ...(family === 'poisson' && spec.type === 'classical' && !design.outcome.values.every(Number.isInteger)
          ? [FRACTIONS]
          : []),
      ],
    };
  }

  function decompose(): Decomposition {
    const { sample, outcome } = design;
    const index =
      maximum.index ??
      indexOf(
        { outcome: outcome.values, columns: basis.columns, offset: prepared.offset, units: sample.units },
        maximum.at,
      );
    return {
      sample,
      outcome: outcome.values,
      residual: difference(outcome.values, index.map(responses(auxiliary)[0].level)),
    };
  }

  const { heterogeneity, distribution } = options;
  const hasMean =
    !family.startsWith('ordered') &&
    heterogeneity !== 'conditional' &&
    !(heterogeneity === 'random' && (distribution === 'beta' || family === 'truncated'));
  const shared = sharedFit(prepared, basis);
  return {
    ...shared,
    estimates,
    findings: combinedFindings(shared.findings, {
      stats: statsOf(prepared, maximum, auxiliary),
      warnings: [
        ...vanished.map((term) => VANISHED[term] ?? VANISHED.sigmaUnit),
        ...(maximum.warnings ?? []),
        ...(heterogeneity === 'fixed' && isBinary(family) ? [INCIDENTAL] : []),
        ...(heterogeneity === 'conditional' && family === 'negbin' ? [NOT_FIXED] : []),
      ],
    }),
    covariance(spec) {
      const { variance, ...described } = varianceOf(spec);
      const yardstick = jacobian.slice(0, first).map((row) => deltaError(row, bread) ** 2);
      return ownCovariance(submatrix(variance, [...estimates.keys()]), Infinity, { ...described, yardstick });
    },
    assess,
    decompose: hasMean ? decompose : undefined,
  };
}
