import { describe, test } from 'vitest';
import golden from '../../../golden/core.json';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';

const clustered = { type: 'cluster', adjust: 'none' };
const MODELS = {
  pooled: { estimator: 'pooled' },
  within: { estimator: 'within' },
  random: { estimator: 'random' },
  twoway: { estimator: 'within', effects: 'twoway' },
  between: { estimator: 'between' },
  differences: { estimator: 'first-difference' },
  pooledClustered: { estimator: 'pooled', vcov: clustered },
  withinClustered: { estimator: 'within', vcov: clustered },
  randomClustered: { estimator: 'random', vcov: clustered },
  pooledRobust: { estimator: 'pooled', vcov: { type: 'robust' } },
};

describe.each(Object.entries(golden))('%s agrees with plm', (sample, { formula, models, tests }) => {
  test.each(Object.keys(MODELS))('%s', async (name) => {
    const result = await fit(sample, { ...MODELS[name], formula });
    expectClose({ estimate: byTerm(result), stdError: byTerm(result, 'stdError') }, models[name]);
  });

  test('F, Breusch-Pagan and Hausman', async () => {
    const results = await analyse(sample, {
      models: ['pooled', 'within', 'random'].map((name) => ({ name, estimator: name, formula })),
      tests: [
        { test: 'f-effects', model: 'within' },
        { test: 'breusch-pagan', model: 'pooled' },
        { test: 'hausman', models: ['within', 'random'] },
      ],
    });
    expectClose(results.tests, tests, 1e-7);
  });
});
