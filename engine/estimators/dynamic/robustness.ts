// Two checks on the coefficient of the lagged outcome: its bounds, and how it moves with the instruments.
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Chart, Figure } from '../../figures/figure.ts';
import { withIntercept } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import type { Findings } from '../../model/declaring/findings.ts';
import type { Fit } from '../../model/fitting/fit.ts';
import { fitPooled } from '../linear/pooled.ts';
import { fitWithin } from '../linear/within.ts';
import type { GmmFit } from './fit.ts';
import type { GmmOptions } from './options.ts';
import { overidentification, surplusOf } from './specification.ts';

const MOST_DEPTHS = 10;

/** The sum of the coefficients that `of` has on the lags of the outcome. */
function persistence({ lags, terms }: GmmFit, of: Fit): number {
  if (lags.own.length === 0)
    throw new Refusal(
      'invalid-option',
      'This check needs a lag of the outcome among the regressors. Add one, or untick the check.',
    );
  return lags.own.reduce((total, j) => total + of.estimates[of.terms.indexOf(terms[j])], 0);
}

export function boundsOf(fit: GmmFit): Findings {
  const { design } = fit;
  const fits = [fitWithin(design, indexEffects(design.sample, 'unit')), fit, fitPooled(withIntercept(design))];
  const [low, own, high] = fits.map((each) => persistence(fit, each));
  const verdict =
    own < low
      ? 'It is below the within estimate, a sign of weak instruments.'
      : own > high
        ? 'It is above the pooled estimate, a sign of invalid instruments.'
        : 'It lies between them.';
  const rows = [
    ['Within, biased down', low],
    ['GMM', own],
    ['Pooled, biased up', high],
  ];
  return {
    details: [
      {
        title: 'Bounds on the lagged outcome',
        header: ['Estimator', 'Sum of its coefficients'],
        rows,
        note: `A consistent estimate should lie between the other two. ${verdict}`,
      },
    ],
  };
}

export function sensitivityOf(fit: GmmFit, options: GmmOptions, refit: (options: GmmOptions) => GmmFit): Findings {
  persistence(fit, fit);
  const shallowest = Math.max(0, ...fit.plan.sets.map(({ minLag }) => minLag));
  const depths = Array.from(
    { length: Math.min(MOST_DEPTHS, fit.gmm.instruments.equations.span - shallowest) },
    (_, j) => shallowest + j,
  );
  const series = [false, true].map((collapse) =>
    depths.flatMap((maxLag, j) => {
      reportProgress('Varying the instruments', (Number(collapse) + j / depths.length) / 2);
      try {
        const other = refit({
          ...options,
          maxLag,
          collapse,
          gmmInstruments: options.gmmInstruments?.map((set) => ({ ...set, maxLag, collapse })),
        });
        const pValue =
          surplusOf(other.gmm) > 0 && other.gmm.second ? overidentification(other.gmm, 'hansen').pValue : undefined;
        return [{ maxLag, count: other.gmm.first.kept.length, estimate: persistence(fit, other), pValue }];
      } catch (error) {
        if (error instanceof Refusal) return [];
        throw error;
      }
    }),
  );
  const names = ['Not collapsed', 'Collapsed'];
  const chart = (title: string, field: 'estimate' | 'pValue'): Chart => ({
    title,
    x: { label: 'Deepest lag', whole: true },
    y: field === 'pValue' ? { from: 0, to: 1 } : {},
    marks: series.flatMap((fits, role) => {
      const data = fits.flatMap(({ maxLag: x, [field]: y }) => (y === undefined ? [] : [{ x, y }]));
      return [
        { kind: 'line' as const, role, pieces: [data] },
        { kind: 'points' as const, role, data },
      ];
    }),
  });
  const title = 'Sensitivity to the instruments';
  const note = 'Choices that leave the model unidentified are left out.';
  const figure: Figure = {
    id: 'sensitivity',
    title,
    note,
    alt: 'The coefficient on the lagged outcome and Hansen’s p-value against the deepest lag.',
    legend: names.map((label, role) => ({ label, role, glyph: 'line' })),
    charts: [chart('Lagged outcome', 'estimate'), chart('Hansen’s p-value', 'pValue')],
  };
  const rows = series.flatMap((fits, j) =>
    fits.map(({ maxLag, count, estimate, pValue }) => [
      names[j],
      maxLag,
      count,
      estimate,
      pValue === undefined ? '' : { pValue },
    ]),
  );
  return {
    figures: [figure],
    details: [{ title, header: ['', 'Deepest lag', 'Instruments', 'Lagged outcome', 'Hansen’s p'], rows, note }],
  };
}
