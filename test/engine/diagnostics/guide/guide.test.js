import { expect, test } from 'vitest';
import { DESIGNS, isRight, simulate } from '../../../../bench/guide-designs.js';
import { analyse, fit } from '../../../support/analyse.js';

const guide = async (data, formula) => (await analyse(data, { guides: [{ formula }] })).guides[0];
const SEEDS = Array.from({ length: 100 }, (_, i) => 1001 + i);

test.each(Object.entries(DESIGNS))('%s: the right estimator at least 85 times in 100', async (_, design) => {
  let hits = 0;
  for (const seed of SEEDS)
    hits += isRight(design, (await guide(simulate(design, seed, 100, 8), 'y ~ x1 + x2')).recommendation);
  expect(hits).toBeGreaterThanOrEqual(85);
});

test.each([
  ['Grunfeld', 'inv ~ value + capital', /only 10 units/],
  ['EmplUK', 'log(emp) ~ lag(log(emp)) + log(wage)', /Nickell/],
  ['Produc', 'log(gsp) ~ log(pcap) + unemp', /Less than 5% of the variation in log\(pcap\)/],
  ['Wages', 'lwage ~ wks + I(exp^2) + ed', /never changes within a unit \(ed\)/],
])('on %s the caveats fit the data, and the recommended model can be fitted', async (sample, formula, caveat) => {
  const { recommendation, caveats } = await guide(sample, formula);
  expect(caveats.join(' ')).toMatch(caveat);
  expect(caveats.join(' ')).toMatch(/exogenous/);
  expect((await fit(sample, recommendation.model)).estimator).toBe(recommendation.estimator);
});

test('random effects on few units come with a warning about the power of the test', async () => {
  const reasons = async (units) =>
    JSON.stringify((await guide(simulate(DESIGNS['Random effects'], 1, units, 8), 'y ~ x1 + x2')).recommendation);
  expect(await reasons(30)).toMatch(/few units the test often misses/);
  expect(await reasons(100)).not.toMatch(/few units/);
});
