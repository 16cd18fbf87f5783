import { expect, test } from 'vitest';
import { byTerm, expectClose, fit } from '../../../support/analyse.js';

const model = { estimator: 'ar1', formula: 'inv ~ value + capital' };

test('REML has the figures of Croissant and Millo’s example 4.5', async () => {
  const { stats } = await fit('Grunfeld', { ...model, method: 'reml' });
  // The book prints the log likelihood, and the AIC of five parameters.
  expect([Math.round(stats.logLik), Math.round(10 - 2 * stats.logLik)]).toEqual([-1042, 2095]);
});

test('maximum likelihood agrees with nlme’s gls', async () => {
  const result = await fit('Grunfeld', { ...model, method: 'ml' });
  expectClose(
    [byTerm(result).value, byTerm(result, 'stdError').value, result.auxiliary[0].estimate, result.stats.logLik],
    [0.09447033, 0.007718323, 0.9151663, -1040.292],
    1e-5,
  );
});

test('Prais-Winsten is least squares on the quasi-differenced data, with their panel-corrected errors', async () => {
  const vcov = { type: 'panel-corrected' };
  const result = await fit('Grunfeld', { ...model, vcov });
  const { rho } = result.stats;
  const filtered = (name) =>
    `ifelse(year == 1935, ${Math.sqrt(1 - rho ** 2)} * ${name}, ${name} - ${rho} * lag(${name}))`;
  const variables = { one: '1', c: filtered('one'), y: filtered('inv'), v: filtered('value'), k: filtered('capital') };
  const { coefficients } = await fit(
    'Grunfeld',
    { estimator: 'pooled', formula: 'y ~ c + v + k - 1', vcov },
    { variables },
  );
  expectClose(
    result.coefficients,
    coefficients.map(({ estimate, stdError }) => ({ estimate, stdError })),
  );
  expect(rho).toBeCloseTo(0.9059774, 6);
});
