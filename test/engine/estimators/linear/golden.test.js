import { test } from 'vitest';
import golden from '../../../golden/linear.json';
import { analyse, expectClose } from '../../../support/analyse.js';

test.each(Object.entries(golden))('%s agrees with R', async (_, { sample, models, tests, expected, tolerance }) => {
  expectClose(await analyse(sample, { models, tests }), expected, tolerance);
});
