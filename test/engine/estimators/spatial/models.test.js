import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { lagged, weightsFrom } from '../../../../engine/data/spatial/weights.ts';
import { Operator } from '../../../../engine/estimators/spatial/operator.ts';
import golden from '../../../golden/spatial.json' with { type: 'json' };
import { analyse, expectClose, fit } from '../../../support/analyse.js';
import { regionRows } from '../../../support/regions.js';
import { seeded } from '../../../support/simulate.js';

const adjacent = { neighbours: { from: 'band', distance: 1, x: 'east', y: 'north' } };
const figures = ({ coefficients, auxiliary }, field) => [...coefficients, ...auxiliary].map((row) => row[field]);

test.each(['lag', 'error'])('the %s model with fixed effects agrees with spatialreg on dummies', async (spatial) => {
  const spec = {
    estimator: 'spatial',
    spatial,
    formula: 'log(gsp) ~ log(pc) + unemp',
    correction: 'none',
    impacts: true,
  };
  const model = await fit('Produc', spec, { neighbours: { from: 'group', group: 'region' } });
  expectClose(
    { estimates: figures(model, 'estimate'), errors: figures(model, 'stdError'), logLik: model.stats.logLik },
    golden[spatial],
    spatial === 'lag' ? 1e-6 : 1e-5,
  );
  // spatialreg stops short of the error model's maximum; a dense search does not.
  if (spatial === 'error') expectClose(figures(model, 'estimate'), golden.exactError, 1e-8);
  if (spatial === 'lag') expectClose(figures(model, 'estimate').slice(3), golden.impacts, 1e-6);
});

test.each([1, 2, 3])('sparse factors equal dense ones, seed %i', (seed) => {
  const { integer, uniform } = seeded(seed);
  const links = Array.from(
    { length: 60 },
    (_, i) => new Map([1, 2].map(() => [(i + 1 + integer(59)) % 60, uniform() / 2])),
  );
  const operator = new Operator(weightsFrom(links));
  const dense = new Matrix(links.map((row, i) => links.map((_, j) => Number(i === j) - 0.9 * (row.get(j) ?? 0))));
  expectClose(Math.exp(operator.logDeterminant(0.9)), determinant(dense), 1e-10);
  const right = Float64Array.from({ length: 120 }, uniform);
  for (const [weights, transposed] of [
    [operator.weights, false],
    [operator.transpose, true],
  ]) {
    const solution = operator.factors(0.9).solve(right, transposed);
    expectClose(
      lagged(weights, solution).map((value, i) => solution[i] - 0.9 * value),
      right,
      1e-10,
    );
  }
});

test('every method finds the true lag, with like standard errors', async () => {
  const variants = [
    {},
    { effects: 'twoway' },
    { information: 'observed' },
    { method: 'gm' },
    { heterogeneity: 'random' },
  ];
  const models = variants.map((variant) => ({ estimator: 'spatial', formula: 'y ~ x', ...variant }));
  const results = await analyse(regionRows({ across: 20, down: 15 }), { ...adjacent, models });
  const lags = results.models.map(({ auxiliary }) => auxiliary[0]);
  for (const { estimate, stdError } of lags) expect(Math.abs(estimate - 0.4) / stdError).toBeLessThan(2.6);
  expectClose(lags[2].stdError, lags[0].stdError, 0.05);
});

test('without spatial terms, random effects with AR(1) errors are the linear model’s', async () => {
  const shared = { formula: 'y ~ x', serial: 'ar1', filter: 't != 5' };
  const specs = [
    { ...shared, estimator: 'spatial', spatial: 'none', heterogeneity: 'random' },
    { ...shared, estimator: 'random', method: 'ml' },
  ];
  const { models } = await analyse(regionRows(), { ...adjacent, models: specs });
  expectClose(...models.map(({ coefficients, stats }) => [coefficients[1].estimate, stats.logLik]), 1e-7);
});

test('an island is named by any model that uses W', async () => {
  const rows = regionRows().map((row) => (row.id === 7 ? { ...row, north: -5 } : row));
  const { models } = await analyse(rows, {
    ...adjacent,
    models: [
      { estimator: 'within', formula: 'y ~ slag(x)' },
      { estimator: 'spatial', formula: 'y ~ x' },
    ],
  });
  for (const { warnings } of models) expect(warnings.join()).toMatch(/1 island.*: 7\./);
});
