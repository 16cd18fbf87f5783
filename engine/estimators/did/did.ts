import { Refusal } from '../../base/refusal.ts';
import type { Figure } from '../../figures/figure.ts';
import { classical } from '../../model/covariance/classical.ts';
import { cluster } from '../../model/covariance/cluster.ts';
import type { CovarianceSpec, ErrorGroups } from '../../model/covariance/declaration.ts';
import { robust } from '../../model/covariance/robust.ts';
import { indexEffects } from '../../model/effects.ts';
import { defineEstimator } from '../../model/estimator.ts';
import { type Fit } from '../../model/fit.ts';
import { type EquationForm, effectsOf } from '../../model/form.ts';
import type { ModelData } from '../../model/selection.ts';
import { countLabel } from '../../model/statistics.ts';
import { callawaySantAnna } from './callaway-santanna.ts';
import { didCode } from './code.ts';
import { fewUnitsOf, fewUnitsWarnings } from './few-units.ts';
import { adoptionFigure, eventFigure, type EventSeries } from './figures.ts';
import { didOptions, METHODS, referencesOf, type DidOptions } from './options.ts';
import { sunAbraham, twoWay } from './regressions.ts';
import { staggeredOf } from './sample.ts';
import type { Effects } from './terms.ts';
import { twoStage } from './two-stage.ts';

export interface DidFit extends Fit {
  preTrend: Effects['preTrend'];
  /** "one treated unit" or the like, if the model as a whole has so few. */
  fewUnits(groups: ErrorGroups): string | undefined;
}

const FITS = {
  twoway: twoWay,
  'sun-abraham': sunAbraham,
  'callaway-santanna': callawaySantAnna,
  'two-stage': twoStage,
};
const SHORT = { twoway: 'TWFE', 'sun-abraham': 'SA', 'callaway-santanna': 'CS', 'two-stage': 'Two-stage' };
const WORKS = {
  twoway: 'de Chaisemartin and D’Haultfœuille (2020)',
  'sun-abraham': 'Sun and Abraham (2021)',
  'callaway-santanna': 'Callaway and Sant’Anna (2021)',
  'two-stage': 'Gardner (2022)',
};

function equationOf({ method, aggregate, treatment }: DidOptions): EquationForm {
  if (method !== 'twoway') return { isAbsent: true };
  if (aggregate === 'simple')
    return {
      leading: [[{ text: 'δ ' }, { ...(treatment ? { term: treatment } : { text: 'treated' }), subscript: 'it' }]],
    };
  return {
    leading: [
      [
        { text: 'Σ', subscript: 'k' },
        { text: ' δ', subscript: 'k' },
        { text: ' D', subscript: 'itk' },
      ],
    ],
    gloss: 'D is 1 where a unit is k periods from its first treatment.',
  };
}

function overlayOf(data: ModelData, options: DidOptions, vcov: CovarianceSpec, outcome: string): Figure {
  const failures: string[] = [];
  const series = (Object.keys(METHODS) as DidOptions['method'][]).flatMap((method): EventSeries[] => {
    try {
      const effects = fitEffects(data, { ...options, method, aggregate: 'event', basePeriod: 'universal' }).effects;
      return [{ label: METHODS[method], effects, covariance: effects.covariance(vcov) }];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failures.push(`${METHODS[method]} is missing: ${error.message}`);
      return [];
    }
  });
  const remark = [
    'Callaway-Sant’Anna has a universal base period here; the two-stage leads are relative to all untreated periods.',
    ...failures,
  ].join(' ');
  return eventFigure('methods', 'Event study by each method', series, outcome, referencesOf(options), remark);
}

function fitEffects(
  data: ModelData,
  options: DidOptions,
): { effects: Effects; staggered: ReturnType<typeof staggeredOf> } {
  const { method, weights, window } = options;
  if (weights !== undefined && method === 'callaway-santanna')
    throw new Refusal('invalid-option', 'Callaway-Sant’Anna takes no weights. Remove them.', { field: 'weights' });
  if (window && window[0] > window[1])
    throw new Refusal('invalid-option', 'The window must run from the earlier event time to the later one.', {
      field: 'window',
    });
  const staggered = staggeredOf(data, options);
  const effects = FITS[method](staggered);
  if (effects.terms.length === 0)
    throw new Refusal('invalid-option', 'No event time lies in the window. Widen it.', { field: 'window' });
  return { effects, staggered };
}

export const did = defineEstimator({
  id: 'did',
  label: 'Difference-in-differences',
  abbreviation: 'DiD',
  aliases: 'xtdidregress csdid did2s eventstudyinteract sunab att_gt event study, DiD diff-in-diff staggered policy',
  group: 'Treatment effects',
  help: 'The effect of a treatment that units take up at known times. The regressors are covariates, and there may be none.',
  citation: Object.values(WORKS).join('; '),
  cite: ({ method }) => (method === 'twoway' ? undefined : WORKS[method as DidOptions['method']]),
  statistics: { nCohorts: countLabel('Cohorts'), sumNegativeWeights: 'Sum of negative weights' },
  parameters: { overall: 'Overall effect' },
  options: didOptions,
  errorOptions: { cluster: cluster.options, robust: robust.options, classical: classical.options },
  fresh: { aggregate: 'event' },
  code: { ...didCode, stataRenames: true },
  fit(data, options): DidFit {
    const { effects, staggered } = fitEffects(data, options);
    const { terms, overall, dropped = [], warnings = [], stats, ...rest } = effects;
    const { design, cohorts } = staggered;
    const { sample, outcome } = design;
    const { method, aggregate, basePeriod } = options;
    const names = terms.map(({ name }) => name);
    const references =
      method !== 'callaway-santanna'
        ? referencesOf(options)
        : basePeriod === 'universal' && !terms.some(({ event }) => event === -1)
          ? [-1]
          : [];
    return {
      dfResidual: sample.size - terms.length,
      ...rest,
      design,
      terms: names,
      dropped,
      sample,
      nobs: sample.size,
      form: {
        label: `Difference-in-differences (${METHODS[method]})`,
        abbreviation: SHORT[method],
        effects: effectsOf(indexEffects(sample, 'twoway'), method === 'callaway-santanna' ? 'differenced' : 'absorbed'),
        equation: equationOf(options),
        leftOutFor: 'that this method cannot compare',
      },
      findings: { stats: { nCohorts: cohorts.length, ...stats }, warnings: [...staggered.warnings, ...warnings] },
      fewUnits: (groups) => fewUnitsOf(staggered, groups),
      assess: (vcov, covariance) => ({
        auxiliary: overall?.(vcov),
        // A regression's own check covers two-way effects.
        warnings:
          method === 'twoway'
            ? []
            : (covariance.groups ?? []).flatMap((groups) => fewUnitsWarnings(staggered, names, groups)),
        figures: [
          ...(options.compare ? [overlayOf(data, options, vcov, outcome.name)] : []),
          ...(aggregate === 'event'
            ? [
                {
                  ...eventFigure(
                    'event-study',
                    'Event study',
                    [{ label: METHODS[method], effects, covariance }],
                    outcome.name,
                    references,
                  ),
                  leads: true,
                },
              ]
            : []),
          ...adoptionFigure(staggered),
        ],
      }),
    };
  },
});
