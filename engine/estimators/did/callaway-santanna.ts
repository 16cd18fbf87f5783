import { enforceLimit } from '../../base/limits.ts';
import { reportProgress } from '../../base/progress.ts';
import { rowsWhere } from '../../data/table.ts';
import { identity } from '../../numerics/matrix.ts';
import { combine, sum } from '../../numerics/vectors.ts';
import { compare } from './comparison.ts';
import { influenceCovariance, testOfLeads } from './errors.ts';
import type { Staggered } from './sample.ts';
import { termsOf, type Effects } from './terms.ts';

interface Effect {
  estimate: number;
  /** By unit. */
  influence: Float64Array;
}

/** The sample is balanced, so a unit's rows are its periods in order. */
export function callawaySantAnna(staggered: Staggered): Effects {
  const { options, design, cohorts, nameOf } = staggered;
  const { units, periods } = design.sample;
  enforceLimit('cells', cohorts.length * periods.count * units.count, 'The set of comparisons', 'Use fewer periods.');
  const starts = new Float64Array(units.count).map((_, unit) => staggered.starts[unit * periods.count]);
  const sizes = new Map(cohorts.map((cohort) => [cohort, starts.filter((start) => start === cohort).length]));
  const cells = cohorts.flatMap((cohort, done) => {
    reportProgress('Comparing the cohorts', done / cohorts.length);
    const before = periods.positions.findLastIndex((place) => place < cohort);
    return Array.from(periods.positions).flatMap((place, period) => {
      const base = place < cohort && options.basePeriod === 'varying' ? period - 1 : before;
      if (base < 0 || base === period) return [];
      const untreatedUntil =
        options.controls === 'never-treated' ? Number.MAX_VALUE : periods.positions[Math.max(period, base)];
      const used = rowsWhere(units.count, (unit) => starts[unit] === cohort || starts[unit] > untreatedUntil);
      const at = (values: Float64Array, t: number): Float64Array =>
        Float64Array.from(used, (unit) => values[unit * periods.count + t]);
      const own = compare(
        combine(
          [period, base].map((t) => at(design.outcome.values, t)),
          [1, -1],
          used.length,
        ),
        Float64Array.from(used, (unit) => Number(starts[unit] === cohort)),
        design.regressors.map(({ values }) => at(values, Math.min(period, base))),
        options.adjustment,
        `cohort ${nameOf(cohort)} in ${nameOf(place)}`,
      );
      const influence = new Float64Array(units.count);
      used.forEach((unit, j) => (influence[unit] = own.influence[j]));
      return [{ cohort, place, estimate: own.estimate, influence }];
    });
  });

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
    return { estimate, influence: influence.map((value, unit) => value + (pulls.get(starts[unit]) ?? 0)) };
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
    covariance: (vcov) => covarianceOf(terms, vcov),
    overall: (vcov) =>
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
