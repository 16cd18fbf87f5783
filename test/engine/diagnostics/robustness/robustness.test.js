import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const ROWS = simulatePanel(8, { units: 12, periods: 7, holes: 0.1 }).map((row) => ({
  ...row,
  late: Number(row.t > 3),
}));
const within = { estimator: 'within', formula: 'y ~ x1 + x2' };
const run = async (model, spec) => (await analyse(ROWS, { models: [model], tests: [spec] })).tests[0];

test.each([
  [{}, 'id'],
  [{ effects: 'twoway', weights: 'w' }, 'id'],
  [{ effects: 'twoway' }, 't'],
  [{ effects: 'twoway', trend: true, weights: 'w' }, 'id'],
  [{ trend: true }, 'group'],
])('leaving out equals refitting, and CR3 is its jackknife (%j by %s)', async (options, by) => {
  const model = { ...within, ...options };
  const values = [...new Set(ROWS.map((row) => row[by]))].sort((a, b) => a - b);
  const { models, tests } = await analyse(ROWS, {
    models: [
      { ...model, vcov: { type: 'cluster', by: [by], adjust: 'cr3' } },
      ...values.map((value) => ({ ...model, filter: `${by} != ${value}` })),
    ],
    tests: [{ test: 'influence', by }],
  });
  const [whole, ...refits] = models.map(({ coefficients }) => coefficients[0]);
  expectClose(
    tests[0].coefficients,
    refits.map(({ estimate }) => ({ estimate })),
  );
  const squares = refits.reduce((total, { estimate }) => total + (estimate - whole.estimate) ** 2, 0);
  expectClose(whole.stdError, Math.sqrt((squares * (values.length - 1)) / values.length));
});

test('a term that one unit identifies has no estimate without it, and no CR3 error', async () => {
  const model = { estimator: 'pooled', formula: 'y ~ I(id == 3) + x1' };
  const { coefficients, warnings } = await run(model, { test: 'influence' });
  expect(coefficients.filter(({ estimate }) => Number.isNaN(estimate)).map(({ term }) => term)).toEqual(['id=3']);
  expect(warnings[0]).toMatch(/not identified without 3/);
  await expect(fit(ROWS, { ...model, vcov: { type: 'cluster', adjust: 'cr3' } })).rejects.toThrow(/id=3.*identified/);
});

test('Oster’s δ is 1 at the bound, and the short regression keeps the effects', async () => {
  const { stats } = await run(within, { test: 'oster' });
  expectClose((await run(within, { test: 'oster', value: stats.bound })).statistic, 1);
  const short = await fit(ROWS, { ...within, formula: 'y ~ x1' });
  expectClose(stats, { estimateShort: byTerm(short).x1, r2Short: short.stats.r2Within });
});

test('the difference between groups that share clusters is that of the interacted model', async () => {
  const vcov = { type: 'cluster', adjust: 'none' };
  const { stats } = await run(
    { estimator: 'pooled', formula: 'y ~ x1 + x2', vcov },
    { test: 'group-difference', by: 'late' },
  );
  const joint = await fit(ROWS, { estimator: 'pooled', formula: 'y ~ (x1 + x2) * late', vcov });
  expectClose(stats, { difference: byTerm(joint)['x1:late'], stdError: byTerm(joint, 'stdError')['x1:late'] });
  expect(
    (await run({ ...within, vcov: { type: 'driscoll-kraay' } }, { test: 'group-difference', by: 'late' })).doubt,
  ).toMatch(/cannot allow/);
});

test('a specification curve has the models built one by one', async () => {
  const curve = await run(within, {
    test: 'specification-curve',
    controls: ['x2', 'w'],
    effects: ['id', 't'],
    samples: ['id > 2'],
    errors: ['classical', 'cluster'],
  });
  const models = [undefined, 'id > 2'].flatMap((filter) =>
    ['', '+ x2', '+ w', '+ x2 + w'].flatMap((controls) =>
      [
        { estimator: 'pooled' },
        ...['unit', 'time', 'twoway'].map((effects) => ({ estimator: 'within', effects })),
      ].flatMap((model) =>
        ['classical', 'cluster'].map((type) => ({ ...model, formula: `y ~ x1 ${controls}`, filter, vcov: { type } })),
      ),
    ),
  );
  const built = (await analyse(ROWS, { models })).models.map(({ coefficients }) =>
    coefficients.find(({ term }) => term === 'x1'),
  );
  const sorted = (rows, field) => rows.map((row) => row[field]).sort((a, b) => a - b);
  expect(curve.coefficients).toHaveLength(64);
  for (const field of ['estimate', 'stdError']) expectClose(sorted(curve.coefficients, field), sorted(built, field));
  expect(curve.coefficients.filter(({ isOwn }) => isOwn).map(({ choices }) => choices)).toEqual([
    ['x2', 'id effects', 'Classical errors'],
  ]);
  expect(curve.coefficients.flatMap(({ choices }) => choices)).toContain('Clustered by id');
});

test('a curve past its limit is refused', () =>
  expect(
    run(within, { test: 'specification-curve', controls: Array.from({ length: 12 }, (_, j) => `I(w^${j + 1})`) }),
  ).rejects.toThrow(/limit of 2,048/));
