import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const separate = { estimator: 'separate', formula: 'y ~ x1 + x2' };

test('each of 4,000 units gets its own regression, and a hypothesis may span them', async () => {
  const rows = simulatePanel(1, { units: 4000, periods: 6 });
  const { models, tests } = await analyse(rows, {
    models: [separate, ...[7, 3999].map((id) => ({ ...separate, estimator: 'pooled', filter: `id == ${id}` }))],
    tests: [
      { test: 'wald', restrictions: ['`id=7:x1` = `id=3999:x1`'] },
      { test: 'nonlinear', expression: '`id=7:x1` - `id=3999:x1`' },
    ],
  });
  const [all, first, second] = models;
  expect(all.coefficients).toHaveLength(12_000);
  for (const field of ['estimate', 'stdError', 'pValue'])
    expectClose(byTerm(all, field)['id=3999:x2'], byTerm(second, field).x2);
  const gap = byTerm(first).x1 - byTerm(second).x1;
  const error = Math.hypot(byTerm(first, 'stdError').x1, byTerm(second, 'stdError').x1);
  expectClose([tests[0].statistic, tests[1].statistic], [(gap / error) ** 2, gap / error]);
});

test('the test of all slopes, taken unit by unit, is the joint one', async () => {
  const rows = simulatePanel(2, { units: 3, periods: 9 });
  const restrictions = [1, 2, 3].flatMap((id) => [`\`id=${id}:x1\``, `\`id=${id}:x2\``]);
  const { tests } = await analyse(rows, { models: [separate], tests: [{ test: 'wald', restrictions }] });
  const { statistic, df } = tests[0];
  expectClose((await fit(rows, separate)).modelTest, { statistic, df });
});
