import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import type { Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import { buildDesign, type Design } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { type Decomposition, type Fit } from '../../model/fitting/fit.ts';
import { linearIndex } from '../../model/fitting/goodness.ts';
import { choice, optionalChoice, type OptionsOf } from '../../base/options.ts';
import { refuseDegenerate, regress, type Regression } from '../../model/fitting/regression.ts';
import { formulaOption } from '../../model/declaring/common-options.ts';
import { leastSquares } from '../../numerics/algebra/least-squares.ts';
import { identity, sandwich, scaled } from '../../numerics/algebra/matrix.ts';
import { difference, sumOfSquares } from '../../numerics/algebra/vectors.ts';
import { ABOUT_CHANGES, differenced, differencedForm } from '../linear/first-difference.ts';
import { withinRegression } from '../linear/within.ts';
import { blocksOf, pairwiseMeans } from './sigma.ts';
import { whiten, type Whitened } from './whitening.ts';
import { byPlmFunction, plmEffect } from '../../model/code/linear-r.ts';
import { classicalOnly } from '../../model/covariance/index.ts';
import { defineEstimator } from '../../model/declaring/estimator.ts';
import { type Form, effectsOf } from '../../model/declaring/form.ts';
import { fitFromRegression } from '../../model/fitting/regression-fit.ts';

const options = {
  ...formulaOption,
  transform: choice(
    { pooled: 'Pooled', within: 'Fixed effects', 'first-difference': 'First differences' },
    { label: 'Transformation', help: 'What is done to the data before they are weighted.' },
  ),
  effects: choice(
    { unit: 'Within units, across periods', time: 'Within periods, across units (Parks)' },
    { label: 'Correlation', help: 'Which errors may be correlated with one another.', when: { transform: ['pooled'] } },
  ),
  convention: optionalChoice(
    { plm: 'As plm' },
    {
      label: 'Convention',
      help: 'plm weights the demeaned data as if they were raw, which is erratic on unbalanced panels.',
      whenAbsent: 'GLS on differences',
      advanced: true,
      when: { transform: ['within'] },
    },
  ),
};

type Options = OptionsOf<typeof options>;

const NAMES = {
  pooled: { label: 'Pooled FGLS', abbreviation: 'FGLS' },
  within: { label: 'Fixed effects FGLS', abbreviation: 'FE FGLS' },
  'first-difference': { label: 'First differences FGLS', abbreviation: 'FD FGLS' },
};

function firstStep(design: Design, transform: Options['transform']): Regression {
  const regression =
    transform === 'within'
      ? withinRegression(design, indexEffects(design.sample, 'unit'))
      : regress(transform === 'pooled' ? design : differenced(design));
  refuseDegenerate(regression);
  if (regression.rss > design.outcome.noise ** 2 * regression.nobs) return regression;
  throw new Refusal('singular', 'The fit is exact, so the covariance of the errors is singular. Use least squares.');
}

/** The grouping into blocks, and that into the rows of Sigma. */
function layoutOf({ units, periods }: Sample, effects: Options['effects']): [Grouping, Grouping] {
  const [outer, inner] = effects === 'unit' ? [units, periods] : [periods, units];
  const [many, few] = effects === 'unit' ? ['unit', 'period'] : ['period', 'unit'];
  if (outer.count < inner.count) {
    const message = `The covariance of the errors is singular: it takes at least as many ${many}s as ${few}s, and there are ${counted(outer.count, many)} for ${counted(inner.count, few)}. Use least squares with clustered or Driscoll-Kraay errors.`;
    const remedy =
      effects === 'unit'
        ? { label: 'Correlate units instead (Parks)', set: { effects: 'time', transform: 'pooled', convention: null } }
        : { label: 'Correlate periods instead', set: { effects: 'unit' } };
    throw new Refusal('singular', message, { field: 'effects', remedies: [remedy] });
  }
  enforceLimit('sigmaSide', inner.count, `The number of ${few}s`, 'Use least squares with clustered errors.');
  return [outer, inner];
}

function sigmaWarnings({ indefinite, singular }: Whitened, { convention }: Options): string[] {
  if (indefinite)
    return [
      'The estimated covariance of the errors is not positive definite, as often on unbalanced panels, so the standard errors are unreliable. Compare least squares with clustered errors.',
    ];
  // Demeaned errors are singular by construction.
  return singular && !convention
    ? ['The estimated covariance of the errors is singular, so some rows get no weight and the results are unreliable.']
    : [];
}

function fitFgls(design: Design, chosen: Options): Fit {
  const { transform, effects, convention } = chosen;
  const first = firstStep(design, transform);
  const { data, regressors } = first;
  const [outer, inner] = layoutOf(data.sample, effects);
  const blocks = blocksOf(outer, inner);
  // Sigma is taken relative to this variance, so that weighting keeps the scale by which rounding error is judged.
  const scale = first.rss / first.nobs;
  const differences = transform === 'within' && !convention;
  const sigma = pairwiseMeans(first.residuals, blocks, inner.count, (a, b) =>
    differences ? -((a - b) ** 2) / 2 / scale : (a * b) / scale,
  );
  const whitened = whiten(
    [data.outcome, ...regressors].map(({ values }) => values),
    blocks,
    sigma,
    differences,
  );
  const [outcome, ...columns] = whitened.columns;
  const { kept, coefficients, root } = leastSquares(
    outcome,
    regressors.map((x, j) => ({ ...x, values: columns[j] })),
  );
  if (kept.length < regressors.length) {
    const message = `The covariance of the errors is too near singular to estimate "${regressors.find((_, j) => !kept.includes(j))?.name}". Use least squares with clustered errors.`;
    throw new Refusal('singular', message);
  }
  const { regression, ...fit } = fitFromRegression(design, first);
  const residual = difference(data.outcome.values, linearIndex(data, fit.terms, coefficients));
  const decompose = (): Decomposition => {
    if (transform !== 'within') return { sample: data.sample, outcome: data.outcome.values, residual };
    const composite = difference(design.outcome.values, linearIndex(design, fit.terms, coefficients));
    return { sample: data.sample, outcome: design.outcome.values, residual, effect: difference(composite, residual) };
  };
  const forms: Record<Options['transform'], Form> = {
    pooled: { effects: [] },
    within: { effects: effectsOf(indexEffects(design.sample, 'unit'), 'absorbed') },
    'first-difference': differencedForm(design),
  };
  return {
    ...fit,
    estimates: coefficients,
    covariance: classicalOnly(sandwich(root, scaled(identity(kept.length), scale))),
    form: {
      ...forms[transform],
      ...(effects === 'time' ? { label: 'Parks FGLS', abbreviation: 'Parks' } : NAMES[transform]),
    },
    findings: {
      stats: { rss: sumOfSquares(residual) },
      warnings: sigmaWarnings(whitened, chosen),
      notes: [
        ...(transform === 'first-difference' ? [ABOUT_CHANGES] : []),
        `The ${inner.count} × ${inner.count} covariance of the errors is estimated from ${counted(outer.count, effects === 'unit' ? 'unit' : 'period')}; the standard errors take it as known.`,
      ],
    },
    decompose,
    recoversEffects: transform === 'within',
  };
}

export const fgls = defineEstimator({
  id: 'fgls',
  label: 'General FGLS',
  abbreviation: 'FGLS',
  aliases: 'xtgls pggls Parks, heteroskedasticity autocorrelation',
  group: 'Instruments and systems',
  help: 'Weights the data by an unrestricted covariance of each unit’s errors, which takes many more units than periods.',
  citation: 'Kiefer (1980); Parks (1967)',
  covariances: ['classical'],
  options,
  code: {
    r(model) {
      const { transform, convention } = model.options;
      const kind = { pooled: 'pooling', within: 'within', 'first-difference': 'fd' }[String(transform)];
      return byPlmFunction(
        model,
        'pggls',
        [`model = "${kind}"`, plmEffect(model)],
        [
          kind === 'fd' && !convention && 'plm gives these numbers only with the convention "plm".',
          model.vcov.type !== 'classical' && 'plm has classical errors only for this model.',
        ],
      );
    },
  },
  fit: (data, chosen) => fitFgls(buildDesign(data, chosen), chosen),
});
