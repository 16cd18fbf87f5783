import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../support/analyse.js';
import { seeded, simulatePanel } from '../../support/simulate.js';

const formula = 'y ~ x1 + x2 + kind';
const figures = (model) => ({ estimate: byTerm(model), stdError: byTerm(model, 'stdError') });
const ESTIMATORS = ['pooled', 'within', 'random', 'between', 'first-difference'];

describe.each([1, 2, 3, 4, 5])('seed %i', (seed) => {
  const rows = simulatePanel(seed, { holes: 0.2 });

  test.each([
    [{ effects: 'unit' }, 'factor(id)'],
    [{ effects: 'time' }, 'factor(t)'],
    [{ effects: 'twoway' }, 'factor(id) + factor(t)'],
    [{ effects: 'twoway', weights: 'w' }, 'factor(id) + factor(t)'],
    [{ absorb: ['id', 'group^t'], singletons: 'keep' }, 'factor(id) + factor(group):factor(t)'],
  ])('within %j equals the regression on dummies', async (options, dummies) => {
    const within = await fit(rows, { estimator: 'within', formula, ...options });
    const explicit = await fit(rows, {
      estimator: 'pooled',
      formula: `${formula} + ${dummies}`,
      weights: options.weights,
    });
    expectClose(figures(explicit), figures(within));
    expectClose(within.stats, { dfResidual: explicit.stats.dfResidual, r2WithEffects: explicit.stats.r2 });
  });

  test('the three R² of the within estimator are those that its rows give', async () => {
    // Equal weights send the same fit the long way.
    const weighted = rows.map((row) => ({ ...row, one: 1 }));
    const { r2Within, r2Between, r2Overall } = (await fit(rows, { estimator: 'within', formula })).stats;
    expectClose((await fit(weighted, { estimator: 'within', formula, weights: 'one' })).stats, {
      r2Within,
      r2Between,
      r2Overall,
    });
  });

  test('within equals first differences at two periods', async () => {
    const short = simulatePanel(seed, { periods: 2 });
    const differences = await fit(short, { estimator: 'first-difference', formula: 'y ~ x1 + x2 - 1' });
    expectClose(figures(await fit(short, { estimator: 'within', formula: 'y ~ x1 + x2' })), figures(differences));
  });

  test.each(ESTIMATORS)('%s ignores row order, unit names and the scale of a regressor', async (estimator) => {
    const model = { estimator, formula, vcov: { type: estimator === 'between' ? 'robust' : 'cluster' } };
    const disguised = seeded(seed)
      .shuffle(rows)
      .map((row) => ({ ...row, id: `u${(row.id * 7) % 23}`, x1: row.x1 * 1e6 }));
    const [plain, other] = [await fit(rows, model), await fit(disguised, model)];
    expectClose(byTerm(other, 'statistic'), byTerm(plain, 'statistic'));
    expectClose(byTerm(other).x1 * 1e6, byTerm(plain).x1);
  });

  test('fitted values, residuals and effects add up', async () => {
    const models = [{ name: 'FE', estimator: 'within', formula: 'y ~ x1 + x2' }];
    const variables = { rest: 'y - residual("FE") - effect("FE")', gap: 'y - fitted("FE") - residual("FE") + x1' };
    const results = await analyse(rows, {
      variables,
      models: [
        ...models,
        { estimator: 'pooled', formula: 'rest ~ x1 + x2 - 1' },
        { estimator: 'pooled', formula: 'gap ~ x1 - 1' },
      ],
    });
    expectClose(byTerm(results.models[1]), byTerm(results.models[0]));
    expectClose(byTerm(results.models[2]), { x1: 1 });
    expect(results.models[1].warnings.join()).toMatch(/fit is exact/);
  });
});

test('a unit of two columns is the unit that their pairs make', async () => {
  const rows = simulatePanel(1, { holes: 0.2 }).map((row) => ({
    ...row,
    from: row.id % 4,
    to: Math.floor(row.id / 4),
  }));
  const model = { estimator: 'within', formula: 'y ~ lag(x1) + x2', vcov: { type: 'cluster' } };
  const [single, paired] = [
    await fit(rows, model),
    await fit(rows, model, { panel: { unit: ['from', 'to'], time: 't' } }),
  ];
  expectClose(figures(paired), figures(single));
});
