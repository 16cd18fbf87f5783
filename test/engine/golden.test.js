// Each file of cases lies beside the R script that wrote it.
import { describe, test } from 'vitest';
import dynamic from '../golden/dynamic.json';
import linear from '../golden/linear.json';
import referee from '../golden/referee.json';
import steps from '../golden/steps.json';
import systems from '../golden/systems.json';
import { analyse, expectClose } from '../support/analyse.js';

describe.each(Object.entries({ linear, systems, dynamic, referee, steps }))('%s', (_, cases) => {
  test.each(Object.entries(cases))('%s agrees with R', async (_, { sample, expected, tolerance, ...analysis }) => {
    expectClose(await analyse(sample, analysis), expected, tolerance);
  });
});
