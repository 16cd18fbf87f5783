import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

describe.each([1, 2])('seed %i', (seed) => {
  const rows = simulatePanel(seed, { units: 16, periods: 9, holes: 0.15 }).map((row) => ({
    ...row,
    age: row.t + row.id,
  }));

  test.each([
    [['id', 'id[t]'], 'factor(id) + t:factor(id)'],
    [['id', 't', 'id[t]'], 'factor(id) + factor(t) + t:factor(id)'],
    [['id', 't', 'id[age]'], 'factor(id) + factor(t) + age:factor(id)'],
    [['id', 'group^t', 'id[t]'], 'factor(id) + factor(group):factor(t) + t:factor(id)'],
    [['id', 'id[t]', 'id[x2]', 'kind[w]'], 'factor(id) + t:factor(id) + x2:factor(id) + kind + w:kind'],
    [['id', 'id[z]'], 'factor(id)'],
    [['kind[w]'], 'kind + w:kind'],
  ])('%j is the regression with %s', async (absorb, terms) => {
    for (const weights of [undefined, 'w']) {
      const figures = (model) => [byTerm(model).x1, byTerm(model, 'stdError').x1, model.stats.dfResidual];
      const absorbed = await fit(rows, { estimator: 'within', formula: 'y ~ x1', absorb, weights, singletons: 'keep' });
      expectClose(
        figures(absorbed),
        figures(await fit(rows, { estimator: 'pooled', formula: `y ~ x1 + ${terms}`, weights })),
      );
    }
  });
});

test('a common trend is dropped beside the units’ own, and what needs leverages is refused', async () => {
  const rows = simulatePanel(3);
  const model = { estimator: 'within', formula: 'y ~ x1 + t', absorb: ['id', 'id[t]'] };
  expect((await fit(rows, model)).dropped).toEqual(['t']);
  await expect(fit(rows, { ...model, vcov: { type: 'cluster', adjust: 'cr2' } })).rejects.toThrow(/absorbed trends/);
  await expect(analyse(rows, { models: [model], tests: [{ test: 'f-effects' }] })).rejects.toThrow(/absorbed trends/);
  const counts = { ...model, estimator: 'poisson', heterogeneity: 'fixed', formula: 'w ~ x1' };
  await expect(fit(rows, counts)).rejects.toThrow(/Only linear/);
});
