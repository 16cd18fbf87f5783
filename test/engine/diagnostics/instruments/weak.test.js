import { expect, test } from 'vitest';
import { analyse, expectClose } from '../../../support/analyse.js';
import { richPanel } from '../../../support/catalogue.js';

const ROWS = richPanel(2, { units: 40, periods: 6 });
const run = async (more, ...tests) =>
  (
    await analyse(ROWS, {
      models: [{ estimator: 'within', formula: 'y ~ x1 + x2', endogenous: ['x1'], instruments: ['z1', 'z2'], ...more }],
      tests,
    })
  ).tests;
const ERRORS = [{ type: 'classical' }, { type: 'robust' }, { type: 'cluster' }];

test.each(ERRORS)('with one instrument, three measures of strength agree (%j)', async (vcov) => {
  const [first, rank, effective] = await run(
    { vcov, instruments: ['z1'] },
    ...['first-stage', 'kleibergen-paap', 'effective-f'].map((id) => ({ test: id })),
  );
  expectClose([rank.stats.waldF, effective.statistic], [first.statistic, first.statistic]);
  expect(effective.stats.criticalValue).toBeCloseTo(23.109, 3);
  expect(rank.df).toEqual([1]);
});

test.each([...ERRORS, { type: 'cluster', by: ['id', 't'] }])(
  'the ends of the Anderson-Rubin set have p = 0.05 (%j)',
  async (vcov) => {
    const [{ intervals }] = await run({ vcov }, { test: 'anderson-rubin' });
    const ends = await run(
      { vcov },
      ...Object.values(intervals[0]).map((value) => ({ test: 'anderson-rubin', value })),
    );
    expectClose(ends, [{ pValue: 0.05 }, { pValue: 0.05 }], 1e-7);
  },
);

test('an irrelevant instrument gives an unbounded set', async () => {
  const [{ warnings }] = await run({ instruments: ['w'] }, { test: 'anderson-rubin' });
  expect(warnings[0]).toMatch(/unbounded/);
});
