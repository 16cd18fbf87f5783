// Averages of the cohorts' effects (Callaway and Sant'Anna 2021).
import { identity } from '../../numerics/algebra/matrix.ts';
import { combine, sum } from '../../numerics/algebra/vectors.ts';
import { influenceCovariance, testOfLeads } from './errors.ts';
import { perUnit, weightsOfUnits, type Staggered } from './sample.ts';
import { cohortCells, type Effect } from './cohort-cells.ts';
import { termsOf, type Effects } from './terms.ts';
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { isBalanced } from '../../data/sample.ts';

function refuseCovariatesAcrossSections({ options, design }: Staggered): void {
  if (options.unbalanced !== 'cross-sections' || design.regressors.length === 0) return;
  throw new Refusal('invalid-option', 'Cross-sections take no covariates. Set "unbalanced" to "pairs", which does.', {
    field: 'unbalanced',
    remedies: [{ label: 'Use pairs of periods', set: { unbalanced: 'pairs' } }],
  });
}

function gapWarnings({ options, design }: Staggered, leftOut: string[]): string[] {
  const cells = `${counted(leftOut.length, 'comparison')} left out, for want of treated units or controls in both periods: ${listed(leftOut, 4)}. The averages are over those that remain.`;
  const composition =
    'The cross-sections have different units, so unit effects do not cancel: the estimates hold only if who is missing has nothing to do with them. Pairs of periods do not need that.';
  return [
    ...(leftOut.length > 0 ? [cells] : []),
    ...(options.unbalanced === 'cross-sections' && !isBalanced(design.sample) ? [composition] : []),
  ];
}

export function callawaySantAnna(staggered: Staggered): Effects {
  refuseCovariatesAcrossSections(staggered);
  const { options, design } = staggered;
  const { units } = design.sample;
  const [starts, weights] = [perUnit(design.sample, staggered.starts), weightsOfUnits(staggered)];
  const sizes = new Map<number, number>();
  starts.forEach((start, unit) => sizes.set(start, (sizes.get(start) ?? 0) + weights[unit]));
  const { cells, leftOut } = cohortCells(staggered, starts, weights);
  if (!cells.some(({ cohort, place }) => place >= cohort))
    throw new Refusal(
      'not-identified',
      'Every comparison is left out: no cohort is seen beside its controls both in its last period before treatment and in a later one. Use imputation, which takes any untreated rows.',
      { remedies: [{ label: 'Use imputation', set: { method: 'imputation' } }] },
    );

  const meanOf = (effects: Effect[], shares: number[]): Effect => ({
    estimate: sum(effects.map(({ estimate }, k) => shares[k] * estimate)),
    influence: combine(
      effects.map(({ influence }) => influence),
      shares,
      units.count,
    ),
  });
  /** The cohorts' sizes count as estimated. */
  function bySize(effects: (Effect & { cohort: number })[]): Effect {
    const counts = effects.map(({ cohort }) => Number(sizes.get(cohort)));
    const total = sum(counts);
    const { estimate, influence } = meanOf(
      effects,
      counts.map((count) => count / total),
    );
    const pulls = new Map<number, number>();
    for (const effect of effects)
      pulls.set(effect.cohort, (pulls.get(effect.cohort) ?? 0) + (effect.estimate - estimate) / total);
    const pulled = influence.map((value, unit) => value + weights[unit] * (pulls.get(starts[unit]) ?? 0));
    return { estimate, influence: pulled };
  }

  const terms = termsOf(staggered, cells).map((term) => ({
    ...term,
    cohort: cells[term.members[0]].cohort,
    ...bySize(term.members.map((cell) => cells[cell])),
  }));
  const later = terms.filter(({ event = 0 }) => event >= 0);
  const overall =
    options.aggregate === 'cohort'
      ? bySize(terms)
      : ['event', 'calendar'].includes(options.aggregate) &&
        later.length > 0 &&
        meanOf(
          later,
          later.map(() => 1 / later.length),
        );
  const covarianceOf = (
    effects: Effect[],
    vcov: Parameters<Effects['covariance']>[0],
  ): ReturnType<Effects['covariance']> =>
    influenceCovariance(
      design,
      effects.map(({ influence }) => influence),
      vcov,
    );
  const leads = cells.filter(({ cohort, place }) => place < cohort);
  return {
    terms,
    estimates: terms.map(({ estimate }) => estimate),
    warnings: gapWarnings(staggered, leftOut),
    covariance: (vcov) => covarianceOf(terms, vcov),
    auxiliary: (vcov) =>
      overall
        ? [
            {
              term: 'overall',
              estimate: overall.estimate,
              stdError: Math.sqrt(covarianceOf([overall], vcov).matrix[0][0]),
            },
          ]
        : [],
    preTrend: (vcov) =>
      testOfLeads(
        leads.map(({ estimate }) => estimate),
        covarianceOf(leads, vcov),
        identity(leads.length),
      ),
  };
}
