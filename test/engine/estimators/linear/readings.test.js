import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { richPanel } from '../../../support/catalogue.js';

const ROWS = richPanel(5, { units: 40, periods: 6, holes: 0.1 });
const linear = { estimator: 'within', formula: 'y ~ x1 + x2' };

test('a base level changes what the indicators are compared with', async () => {
  const plain = byTerm(await fit(ROWS, { ...linear, formula: 'y ~ kind' }));
  const based = await fit(ROWS, { ...linear, formula: 'y ~ factor(kind, "b")', marginalEffects: true });
  const expected = { 'kind=a': -plain['kind=b'], 'kind=c': plain['kind=c'] - plain['kind=b'] };
  expectClose([byTerm(based), byTerm(based.marginalEffects[0])], [expected, expected]);
  await expect(fit(ROWS, { ...linear, formula: 'y ~ factor(kind, "b") + x1:kind' })).rejects.toThrow(
    /two different base/,
  );
  await expect(fit(ROWS, { ...linear, formula: 'y ~ factor(t, 9)' })).rejects.toThrow(/base level "9"/);
});

test('a lone standardised slope is a correlation', async () => {
  const { standardised, stats } = await fit(ROWS, {
    ...linear,
    formula: 'y ~ x1',
    weights: 'w',
    standardised: 'within',
  });
  expectClose(byTerm(standardised).x1 ** 2, stats.r2Within);
});

test('trends, adjusted R² and the criteria are those of the dummy regression', async () => {
  const absorbed = await fit(ROWS, { ...linear, trend: true });
  const { stats, ...dummies } = await fit(ROWS, { estimator: 'pooled', formula: 'y ~ x1 + x2 + factor(id) * t' });
  expectClose(byTerm(absorbed).x1, byTerm(dummies).x1);
  expectClose(absorbed.stats, {
    r2Adjusted: stats.r2Adjusted,
    aic: stats.aic,
    bic: stats.bic,
    outcomeMean: ROWS.reduce((total, { y }) => total + y, 0) / ROWS.length,
  });
});

test('Grunfeld’s pooled fit has the figures of R’s lm', async () => {
  const { stats } = await fit('Grunfeld', { estimator: 'pooled', formula: 'inv ~ value + capital' });
  expect([stats.r2Adjusted.toFixed(4), stats.logLik.toFixed(2), stats.aic.toFixed(2)]).toEqual([
    '0.8105',
    '-1191.80',
    '2389.60',
  ]);
});

describe('LIML and two-step GMM', () => {
  const instrumented = { ...linear, endogenous: ['x1'], instruments: ['z1', 'z2', 'w'], vcov: { type: 'cluster' } };

  test.each(['liml', 'gmm'])('%s is 2SLS when exactly identified', async (instrumentMethod) => {
    const exact = { ...instrumented, instruments: ['z1'] };
    const { coefficients } = await fit(ROWS, exact);
    expectClose(
      (await fit(ROWS, { ...exact, instrumentMethod })).coefficients,
      coefficients.map(({ estimate, stdError }) => ({ estimate, stdError })),
    );
  });

  test('LIML is the same whichever variable is the outcome, and minimises the Anderson-Rubin statistic', async () => {
    const model = { ...instrumented, instrumentMethod: 'liml', vcov: undefined };
    const forward = await fit(ROWS, model);
    expectClose(
      byTerm(await fit(ROWS, { ...model, formula: 'x1 ~ y + x2', endogenous: ['y'] })).y,
      1 / byTerm(forward).x1,
    );
    const [{ statistic, df }] = (
      await analyse(ROWS, { models: [model], tests: [{ test: 'anderson-rubin', value: byTerm(forward).x1 }] })
    ).tests;
    expectClose(forward.stats.kappa, 1 + (statistic * df[0]) / df[1]);
  });

  test('GMM with weights by unit attains Hansen’s J', async () => {
    const { models, tests } = await analyse(ROWS, {
      models: [instrumented, { ...instrumented, instrumentMethod: 'gmm' }],
      tests: [{ test: 'hansen' }, { test: 'hansen', model: '(2)' }],
    });
    expectClose([models[1].stats.hansenJ, tests[1].statistic], [tests[0].statistic, tests[0].statistic]);
    expect(models[1].label).toBe('Fixed effects GMM');
  });
});
