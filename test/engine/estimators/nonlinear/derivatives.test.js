import { expect, test } from 'vitest';
import { compact } from '../../../../engine/data/grouping.ts';
import { negativeBinomialDensity, poissonDensity } from '../../../../engine/estimators/nonlinear/densities/counts.ts';
import { binaryDensity, orderedDensity } from '../../../../engine/estimators/nonlinear/densities/discrete.ts';
import { limitedDensity } from '../../../../engine/estimators/nonlinear/densities/limited.ts';
import { logisticLink, normalLink } from '../../../../engine/estimators/nonlinear/densities/links.ts';
import { conditionalLogitLikelihood } from '../../../../engine/estimators/nonlinear/likelihoods/conditional-logit.ts';
import { latentEffectsLikelihood } from '../../../../engine/estimators/nonlinear/likelihoods/latent-effects.ts';
import { normalEffectsLikelihood } from '../../../../engine/estimators/nonlinear/likelihoods/normal-effects.ts';
import { pooledLikelihood } from '../../../../engine/estimators/nonlinear/likelihoods/pooled.ts';
import { totalsLikelihood } from '../../../../engine/estimators/nonlinear/likelihoods/totals.ts';
import { differentiated } from '../../../../engine/numerics/optimisation/differences.ts';
import { normalTail } from '../../../../engine/numerics/distributions/tails.ts';
import { logNormalCdf } from '../../../../engine/numerics/distributions/normal.ts';
import { expectClose } from '../../../support/analyse.js';
import { limitedPanel } from '../../../support/limited.js';

const rows = limitedPanel(1, { units: 25, periods: 5 }).map((row) => ({
  ...row,
  inside: 0.1 + 2.8 * Math.abs(Math.sin(row.x + row.w)),
  large: 9 * row.count,
}));
const column = (name) => Float64Array.from(rows, (row) => row[name]);
const dataFor = (outcome) => ({
  outcome: column(outcome),
  columns: [column('x'), column('z')],
  offset: column('w'),
  units: compact(Int32Array.from(column('id')), 25, String),
});

const DENSITIES = {
  logit: ['yes', (y) => binaryDensity(y, logisticLink)],
  probit: ['yes', (y) => binaryDensity(y, normalLink)],
  'ordered logit': ['rank', (y) => orderedDensity(y, [0, 1, 2, 3], logisticLink)],
  'ordered probit': ['rank', (y) => orderedDensity(y, [0, 1, 2, 3], normalLink)],
  'tobit with two limits': ['spent', (y) => limitedDensity(y, { lower: 0, upper: 2 }, false)],
  truncated: ['inside', (y) => limitedDensity(y, { lower: 0, upper: Infinity }, true)],
  'truncated with two limits': ['inside', (y) => limitedDensity(y, { lower: 0, upper: 3 }, true)],
  Poisson: ['count', poissonDensity],
  'quadratic negbin': ['large', (y) => negativeBinomialDensity(y, 'quadratic')],
  'linear negbin': ['large', (y) => negativeBinomialDensity(y, 'linear')],
};

function expectDerivatives(likelihood, at) {
  const { gradient, information, scores } = likelihood(at);
  const numerical = differentiated((point) => likelihood(point).value, at, 2e-3);
  const scale = Math.max(...information.flat().map(Math.abs));
  const gaps = (a, b) => Math.max(...a.flat().map((value, j) => Math.abs(value - b.flat()[j]))) / scale;
  expect(gaps(gradient, numerical.gradient)).toBeLessThan(1e-7);
  expect(gaps(information, numerical.information)).toBeLessThan(1e-6);
  expect(
    gaps(
      gradient,
      scores().map((values) => values.reduce((a, b) => a + b)),
    ),
  ).toBeLessThan(1e-12);
}

test.each(Object.entries(DENSITIES))('%s: pooled and with a normal effect', (_, [outcome, densityOf]) => {
  const [data, density] = [dataFor(outcome), densityOf(column(outcome))];
  const at = [0.4, -0.3, ...density.auxiliary.map(({ start }) => start)];
  expectDerivatives(pooledLikelihood({ ...data, weights: column('w') }, density), at);
  expectDerivatives(normalEffectsLikelihood(data, density, 64), [...at, 0.6]);
});

test('conditional logit', () => expectDerivatives(conditionalLogitLikelihood(dataFor('yes')), [0.4, -0.3]));

test.each(
  ['poisson', 'negbin'].flatMap((family) => ['conditional', 'between', 'random'].map((part) => [family, part])),
)('%s totals: %s', (family, part) => {
  const auxiliary = part === 'conditional' ? [] : family === 'poisson' ? [-0.4] : [1.2, 0.7];
  expectDerivatives(totalsLikelihood(dataFor('count'), { family, part }), [0.4, -0.3, ...auxiliary]);
});

test('the fast normal distribution function keeps its digits in both tails', () => {
  for (let z = -37; z < 8; z += 0.173)
    expectClose(logNormalCdf(z), z > 0 ? Math.log1p(-normalTail(z)) : Math.log(normalTail(-z)), 1e-11);
});

test.each(Object.keys(DENSITIES).slice(0, 5))('the kernels integrate %s as the plain loops do', (name) => {
  const [outcome, densityOf] = DENSITIES[name];
  // One unit is long enough for its product of probabilities to need logarithms on the way.
  const units = compact(
    Int32Array.from(column('id'), (id) => Math.max(9, id)),
    25,
    String,
  );
  const data = { ...dataFor(outcome), units };
  const density = densityOf(data.outcome);
  // The second lies far in the tails.
  for (const [slope, spread] of [
    [0.4, 0.8],
    [25, -3],
  ]) {
    const parameters = [slope, -0.3, ...density.auxiliary.map(({ start }) => start), spread];
    const [fast, plain] = [latentEffectsLikelihood, normalEffectsLikelihood].map((likelihood) => {
      const { value, gradient, information } = likelihood(data, density, 12, new Float64Array(units.count))(parameters);
      return [value, gradient, information];
    });
    expectClose(fast, plain, slope < 1 ? 1e-10 : 1e-6);
  }
});
