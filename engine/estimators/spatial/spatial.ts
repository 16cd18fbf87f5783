import { Memo } from '../../base/memo.ts';
import { graveNotice, type Said } from '../../base/notice.ts';
import { orRefusal, Refusal } from '../../base/refusal.ts';
import { requireTimeOrder } from '../../data/panel.ts';
import { lagged } from '../../data/spatial/weights.ts';
import { adjustOption, scoredCovariance } from '../../model/covariance/clustered-scores.ts';
import type { Covariance, CovarianceSpec } from '../../model/covariance/declaration.ts';
import { picking } from '../../model/covariance/entries.ts';
import { mappedCovariance, ownCovariance } from '../../model/covariance/index.ts';
import { coefficientRows } from '../../model/inference/coefficients.ts';
import { buildDesign } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { EITHER_WAY, unitsBy } from '../../model/declaring/taken-effects.ts';
import { type EquationForm, effectsOf } from '../../model/declaring/form.ts';
import { linearIndex } from '../../model/fitting/goodness.ts';
import { countLabel } from '../../model/declaring/statistics.ts';
import { transpose } from '../../numerics/algebra/matrix.ts';
import { combine } from '../../numerics/algebra/vectors.ts';
import { spatialCode } from './code.ts';
import { byMoments } from './generalised-moments.ts';
import { impactsOf } from './impacts.ts';
import { byLikelihood } from './maximum-likelihood.ts';
import { hasError, hasLag, spatialOptions, type SpatialOptions } from './options.ts';
import { settingOf } from './setting.ts';

const NAMES = {
  lag: ['Spatial lag', 'SAR'],
  error: ['Spatial error', 'SEM'],
  both: ['Spatial lag and error', 'SARAR'],
  none: ['Non-spatial', 'Non-spatial'],
};
const NOT_MARGINAL = 'With a spatial lag the coefficients are not marginal effects; the impacts are.';

function withoutImpacts({ code, message }: Refusal): Said {
  const cause = code === 'invalid-option' ? message : 'There are too many units or links to compute them.';
  return graveNotice('no-impacts')`The coefficients are not marginal effects, and there are no impacts. ${cause}`;
}

function equationOf(options: SpatialOptions, outcome: string): EquationForm {
  const glosses = [
    options.spatial !== 'none' && 'W takes the weighted sum over a unit’s neighbours.',
    hasError(options) && 'The errors are spatially correlated: ε = ρ W ε + u.',
    options.serial === 'ar1' && 'The errors follow an AR(1) within each unit.',
  ];
  return {
    leading: hasLag(options) ? [[{ text: 'λ W ' }, { term: outcome, subscript: 'it' }]] : [],
    gloss: glosses.filter(Boolean).join(' '),
  };
}

export const spatial = defineEstimator({
  id: 'spatial',
  label: 'Spatial panel',
  abbreviation: 'Spatial',
  takesEffects: {
    units: unitsBy('heterogeneity', { fixed: 'fixed', random: 'random', none: 'none' }),
    ...EITHER_WAY,
    takesIndicators: true,
  },
  aliases: 'spxtregress xsmle spml spgm SAR SEM Durbin',
  group: 'Spatial',
  help: 'For units whose outcomes or errors depend on their neighbours’.',
  citation:
    'Lee and Yu (2010); Baltagi, Song, Jung and Koh (2007); Kapoor, Kelejian and Prucha (2007); LeSage and Pace (2009)',
  cite: ({ method, heterogeneity, correction, randomEffects, impacts }) =>
    (method === 'gm' || (heterogeneity === 'random' && randomEffects === 'kkp')
      ? 'Kapoor, Kelejian and Prucha (2007)'
      : heterogeneity === 'fixed' && correction === 'lee-yu'
        ? 'Lee and Yu (2010)'
        : 'Anselin (1988)') + (impacts ? '; LeSage and Pace (2009)' : ''),
  errorOptions: { cluster: adjustOption, classical: {} },
  conventions: [
    { under: ['earlier'], set: { impacts: false } },
    { under: ['stata'], set: { information: 'observed' } },
  ],
  needsNeighbours: true,
  rival: 'spatial',
  statistics: { nIslands: countLabel('Islands') },
  parameters: {
    spatialLag: 'λ, spatial lag',
    spatialError: 'ρ, spatial error',
    varianceRatio: 'φ, variance ratio',
    serialCorrelation: 'ψ, AR(1)',
    'direct(*)': 'Direct impact of *',
    'indirect(*)': 'Indirect impact of *',
    'total(*)': 'Total impact of *',
  },
  options: spatialOptions,
  code: spatialCode,
  fit(data, options) {
    const design = buildDesign(data, options);
    const { sample, outcome } = design;
    if (options.serial === 'ar1') requireTimeOrder(sample.panel);
    const setting = settingOf(design, options.errorNeighbours);
    const estimate = (options.method === 'ml' ? byLikelihood : byMoments)(setting, options);
    const { regressors, parameters, estimates, bare, description } = estimate;
    const [terms, first] = [regressors.map(({ name }) => name), regressors.length];
    const [label, abbreviation] = NAMES[options.spatial];
    const kind = options.heterogeneity;
    const names = [...terms, ...parameters];
    const known = new Memo<Covariance>();
    const whole = (spec: CovarianceSpec): Covariance =>
      known.get(spec, () =>
        spec.type === 'classical'
          ? ownCovariance(estimate.variance(), Infinity, { description })
          : scoredCovariance(estimate.scored(), { ...sample.units, name: sample.panel.unitName }, spec),
      );
    return {
      design,
      terms,
      estimates: estimates.slice(0, first),
      dropped: estimate.dropped,
      sample,
      nobs: sample.size,
      dfResidual:
        sample.size -
        estimates.length -
        (kind === 'fixed'
          ? { unit: setting.units, time: setting.periods, twoway: setting.units + setting.periods - 1 }[options.effects]
          : 0),
      covariance: (spec) =>
        mappedCovariance(
          whole(spec),
          terms.map((_, j) => picking(j, names.length)),
        ),
      joint: {
        terms: names,
        estimates,
        covariance: whole,
        influences() {
          const { root, scores } = estimate.scored().plain();
          return transpose(root.map((row) => [...combine(scores, row, setting.units)]));
        },
      },
      form: {
        label: `${label} model, by ${options.method === 'ml' ? 'likelihood' : 'moments'}`,
        abbreviation,
        effects:
          kind === 'none' ? [] : effectsOf(indexEffects(sample, options.effects), kind === 'fixed' ? 'absorbed' : kind),
        equation: equationOf(options, outcome.name),
      },
      findings: {
        stats: { nIslands: setting.nIslands, ...estimate.stats },
        warnings: [...setting.warnings, ...estimate.warnings],
      },
      assess(spec) {
        const rows = coefficientRows(names, estimates, whole(spec)).slice(first);
        const impacts = options.impacts
          ? orRefusal(() => impactsOf(setting.lag, estimate, whole(spec), design.dataset.recipes))
          : [];
        const isLost = impacts instanceof Refusal;
        return {
          auxiliary: [
            ...rows.map(({ term, estimate: value, stdError, df, scale }) => ({
              term,
              estimate: value,
              stdError,
              df,
              scale,
            })),
            ...Object.entries(bare).map(([term, value]) => ({ term, estimate: value, stdError: NaN, isScale: true })),
            ...(isLost ? [] : impacts),
          ],
          warnings: isLost ? [withoutImpacts(impacts)] : [],
          notes: hasLag(options) && !isLost ? [NOT_MARGINAL] : [],
        };
      },
      recoversEffects: kind === 'fixed',
      decompose() {
        const residual = estimate.residuals();
        const explained = [
          linearIndex(design, terms, estimates),
          lagged(setting.lag.weights, outcome.values),
          residual,
        ];
        const effect =
          kind === 'fixed'
            ? combine([outcome.values, ...explained], [1, -1, hasLag(options) ? -estimates[first] : 0, -1], sample.size)
            : undefined;
        return { sample, outcome: outcome.values, residual, effect };
      },
    };
  },
});
