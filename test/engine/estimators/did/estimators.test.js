import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const METHODS = ['twoway', 'sun-abraham', 'callaway-santanna', 'two-stage'];
const did = { estimator: 'did', formula: 'y ~ 1', firstTreated: 'start' };

test('with one cohort and one period before, all four methods agree', async () => {
  const rows = simulatePanel(1, { periods: 4 }).map((row) => ({ ...row, start: row.group < 2 ? 2 : 0 }));
  const { models } = await analyse(rows, { models: METHODS.map((method) => ({ ...did, method, aggregate: 'event' })) });
  for (const model of models.slice(1)) expectClose(byTerm(model), byTerm(models[0]));
  expectClose(byTerm(models[2], 'stdError'), byTerm(models[3], 'stdError'));
});

test('without noise the robust methods recover growing effects, and two-way effects say why they do not', async () => {
  const rows = simulatePanel(2, { periods: 8 }).map((row) => {
    const start = [2, 4, 6, row.id < 5 ? 0 : 3][row.group];
    return { ...row, start, y: row.z + Math.sin(row.t) + (start && row.t >= start ? 1 + row.t - start : 0) };
  });
  const effects = rows.filter(({ start, t }) => start && t >= start).map(({ start, t }) => 1 + t - start);
  const truth = effects.reduce((a, b) => a + b) / effects.length;
  const { models } = await analyse(rows, { models: METHODS.map((method) => ({ ...did, method })) });
  for (const model of models.slice(1)) expectClose(byTerm(model).ATT, truth);
  expect(byTerm(models[0]).ATT).toBeLessThan(truth / 2);
  expect(models[0].warnings.join()).toMatch(/staggered.*negative weights/);
});

test('a treatment column and a column of first periods are the same', async () => {
  const specs = [{ treatment: 'policy' }, { firstTreated: 'adopted' }].map((spec) => ({
    estimator: 'did',
    formula: 'jobs ~ 1',
    method: 'two-stage',
    aggregate: 'cohort',
    ...spec,
  }));
  const { models } = await analyse('Staggered', { models: specs });
  expect(models[0].coefficients).toEqual(models[1].coefficients);
  expect(Object.keys(byTerm(models[0]))).toEqual(['cohort=2004', 'cohort=2007', 'cohort=2010']);
});

test.each([
  ['few periods', 4, { effects: 'twoway', weights: 'w' }],
  ['more periods than clusters', 9, { effects: 'twoway', weights: 'w' }],
  ['unit effects', 4, {}],
])('the wild bootstrap equals refitting every pattern of signs: %s', async (_, periods, options) => {
  const rows = simulatePanel(3, { units: 6, periods, holes: 0.1 });
  const model = { name: 'm', estimator: 'within', formula: 'y ~ x1 + x2', vcov: { type: 'cluster' }, ...options };
  const { tests } = await analyse(rows, { models: [model], tests: [{ test: 'wild-bootstrap', value: 0.8 }] });
  const restricted = { ...model, name: 'null', formula: 'I(y - 0.8 * x1) ~ x2' };
  let reached = 0;
  for (let pattern = 0; pattern < 64; pattern++) {
    const signed = rows.map((row) => ({ ...row, flip: (pattern >> (row.id - 1)) & 1 }));
    const { models } = await analyse(signed, {
      variables: { star: 'y - 2 * flip * residual("null")' },
      models: [restricted, { ...model, formula: 'star ~ x1 + x2' }],
    });
    const [{ estimate, stdError }] = models[1].coefficients;
    reached += Number(Math.abs((estimate - 0.8) / stdError) >= Math.abs(tests[0].statistic) * (1 - 1e-9));
  }
  expect(tests[0].pValue).toBe(reached / 64);
});

test('indicators that the effects span are refused, not dropped', async () => {
  await expect(
    fit('Staggered', {
      estimator: 'did',
      formula: 'jobs ~ 1',
      treatment: 'policy',
      aggregate: 'event',
      filter: 'adopted > 0',
    }),
  ).rejects.toThrow(/second "reference"/);
});
