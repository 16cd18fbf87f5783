// Tests between two spatial models.
import { Refusal } from '../../base/refusal.ts';
import type { FittedModel } from '../../model/fitting/fit.ts';
import { INTERCEPT } from '../../model/design/terms.ts';
import { chiSquareStatistic } from '../../model/inference/wald.ts';
import { symmetricEigen } from '../../numerics/algebra/eigen.ts';
import { inner, tabulate } from '../../numerics/algebra/matrix.ts';
import { definePairTest } from '../declaration.ts';

const DECLARED = { group: 'Spatial', estimators: ['spatial'], options: {} };
const INDEFINITE = 'The difference of the covariances is not positive definite, so the statistic is unreliable.';

function refuse(message: string): never {
  throw new Refusal('unsuitable-model', message);
}

function requireSameData([{ fit: a }, { fit: b }]: FittedModel[]): void {
  if (
    a.design.outcome.name !== b.design.outcome.name ||
    a.sample.size !== b.sample.size ||
    a.sample.rows.some((row, i) => row !== b.sample.rows[i])
  )
    refuse('The two models must have the same outcome and the same rows. Give them one filter.');
}

export const spatialHausman = definePairTest({
  ...DECLARED,
  id: 'spatial-hausman',
  label: 'Spatial Hausman test',
  help: 'Compares a spatial model with fixed effects and one with random effects.',
  citation: 'Mutl and Pfaffermayr (2011)',
  roles: ['Fixed effects', 'Random effects'],
  run(models) {
    requireSameData(models);
    const [fixed, random] = ['fixed', 'random'].map(
      (kind) =>
        models.find(({ options }) => options.heterogeneity === kind)?.fit.joint ??
        refuse('This test takes one model with fixed effects and one with random effects.'),
    );
    const common = fixed.terms.filter(
      (term) => random.terms.includes(term) && ![INTERCEPT, 'spatialError'].includes(term),
    );
    if (common.length === 0) refuse('The two models have no slope in common. Give them one formula.');
    const [f, r] = [fixed, random].map(({ terms }) => common.map((term) => terms.indexOf(term)));
    const scales = f.map((j) => Math.sqrt(fixed.variance[j][j]));
    const gaps = common.map((_, j) => (fixed.estimates[f[j]] - random.estimates[r[j]]) / scales[j]);
    const { values, vectors } = symmetricEigen(
      tabulate(
        f.length,
        f.length,
        (j, k) => (fixed.variance[f[j]][f[k]] - random.variance[r[j]][r[k]]) / (scales[j] * scales[k]),
      ),
    );
    return {
      ...chiSquareStatistic(
        vectors.reduce((total, vector, j) => total + inner(vector, gaps) ** 2 / values[j], 0),
        common.length,
      ),
      hypothesis: 'The effects are uncorrelated with the regressors.',
      verdicts: { rejected: 'Use fixed effects.', retained: 'There is no evidence against random effects.' },
      warnings: values[0] > 0 ? [] : [INDEFINITE],
    };
  },
});

/** With a variance ratio that has ended at zero. */
function parametersOf({ fit, options }: FittedModel): Set<string> {
  return new Set([...(fit.joint?.terms ?? []), ...(options.heterogeneity === 'random' ? ['varianceRatio'] : [])]);
}

export const likelihoodRatio = definePairTest({
  ...DECLARED,
  id: 'likelihood-ratio',
  label: 'Likelihood-ratio test',
  help: 'Compares a spatial model with a more general one.',
  roles: ['Restricted', 'General'],
  run(models) {
    requireSameData(models);
    if (models.some(({ options }) => options.method !== 'ml'))
      refuse('This test takes two models fitted by maximum likelihood.');
    const [restricted, general] = models.toSorted((a, b) => parametersOf(a).size - parametersOf(b).size);
    const [few, many] = [restricted, general].map(parametersOf);
    const effectsOf = ({ options }: FittedModel): string =>
      options.heterogeneity === 'fixed' ? `${options.effects} ${options.correction}` : '';
    const diffusesOtherwise =
      few.has('spatialError') &&
      few.has('varianceRatio') &&
      restricted.options.randomEffects !== general.options.randomEffects;
    if (
      few.size === many.size ||
      [...few].some((term) => !many.has(term)) ||
      effectsOf(restricted) !== effectsOf(general) ||
      diffusesOtherwise
    )
      refuse(
        'The models are not nested: one must have every parameter of the other and more, with the same fixed effects.',
      );
    const added = [...many].filter((term) => !few.has(term));
    return {
      ...chiSquareStatistic(
        Math.max(0, 2 * (Number(general.fit.findings.stats?.logLik) - Number(restricted.fit.findings.stats?.logLik))),
        added.length,
      ),
      hypothesis: `${added.join(' = ')} = 0.`,
      verdicts: { rejected: `“${general.name}” fits better.`, retained: `“${restricted.name}” may do.` },
      warnings: added.includes('varianceRatio')
        ? ['A variance of zero is on the boundary, so this p-value is too large.']
        : [],
    };
  },
});
