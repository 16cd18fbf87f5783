// Tests that tell serial correlation from unit effects.
import { test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { inner, residualsOf, total } from '../../../support/by-hand.js';
import { simulatePanel } from '../../../support/simulate.js';

const ROWS = simulatePanel(1, { holes: 0.2 });
const POOLED = { estimator: 'pooled', formula: 'y ~ x1' };
const residuals = residualsOf(
  ROWS.map(({ y }) => y),
  [ROWS.map(() => 1), ROWS.map(({ x1 }) => x1)],
);
const withResiduals = ROWS.map(({ id, t }, i) => ({ id, t, residual: residuals[i] }));

/** The rows that follow one of their unit without a gap. */
const followers = withResiduals.flatMap((row) => {
  const past = withResiduals.filter(({ id, t }) => id === row.id && t < row.t);
  const last = past.find(({ t }) => t === row.t - 1);
  return last ? { ...row, last: last.residual, earlier: past.filter((other) => other !== last) } : [];
});

const tested = async (data, model, options) => (await analyse(data, { models: [model], tests: [options] })).tests[0];

test('Durbin and Watson’s statistic takes no difference across units or gaps', async () => {
  const changes = followers.map(({ residual, last }) => residual - last);
  const statistic = inner(changes, changes) / inner(residuals, residuals);
  expectClose(await tested(ROWS, POOLED, { test: 'durbin-watson' }), { statistic });
});

test('lasting effects are the slope on the mean of the earlier residuals, given the last', async () => {
  const rows = followers
    .filter(({ earlier }) => earlier.length > 0)
    .map(({ earlier, ...row }) => ({
      ...row,
      history: total(earlier.map((other) => other.residual)) / earlier.length,
    }));
  const model = { estimator: 'pooled', formula: 'residual ~ last + history - 1', vcov: { type: 'cluster' } };
  const explicit = await fit(rows, model);
  expectClose(await tested(ROWS, POOLED, { test: 'lasting-effects' }), {
    statistic: byTerm(explicit, 'statistic').history,
    pValue: byTerm(explicit, 'pValue').history / 2,
    stats: { rho: byTerm(explicit).last },
  });
});

// From gls() and lme() of nlme 3.1, by maximum likelihood, with and without corAR1().
const LOG_LIKELIHOODS = {
  plain: -1191.80236037,
  serial: -1040.29243289,
  effects: -1095.25696941,
  both: -1039.16691674,
};

test.each([
  [{ test: 'lr-serial', effects: 'none' }, 'plain', 'serial'],
  [{ test: 'lr-serial', effects: 'unit' }, 'effects', 'both'],
  [{ test: 'lr-effects', serial: 'none' }, 'plain', 'effects'],
  [{ test: 'lr-effects', serial: 'ar1' }, 'serial', 'both'],
])('%j is twice the gain from %s to %s in nlme', async (options, narrow, wide) => {
  const result = await tested('Grunfeld', { estimator: 'pooled', formula: 'inv ~ value + capital' }, options);
  expectClose(result, { statistic: 2 * (LOG_LIKELIHOODS[wide] - LOG_LIKELIHOODS[narrow]) }, 1e-6);
});
