import { test } from 'vitest';
import { analyse, expectClose } from '../../support/analyse.js';

// The sums of squares of summary() on a pseries, in plm 2.6.
test.each([
  ['Grunfeld', 'inv', [9359943.928888, 7115591.654552, 628703.404778]],
  ['EmplUK', 'log(emp)', [1853.6288082478, 1814.63043085, 42.3376338601]],
])('the shares of units and periods in a variance are those of plm: %s', async (sample, variable, squares) => {
  const [totalSquares, ofUnits, ofPeriods] = squares;
  const { summaries } = await analyse(sample, { summaries: [{ summary: 'statistics', variables: [variable] }] });
  expectClose(summaries[0].stats[variable], {
    totalSquares,
    unitShare: ofUnits / totalSquares,
    timeShare: ofPeriods / totalSquares,
  });
});
