import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { longPanel } from '../../../support/long-panel.js';

const ROWS = longPanel(4, { units: 24, periods: 14, relation: 'stationary' }).filter((_, i) => i % 37 !== 5);
const auxiliary = (model, field) => byTerm({ coefficients: model.auxiliary }, field);

describe('the panel VAR', () => {
  const model = { estimator: 'var', outcomes: ['y', 'x'], horizon: 2 };

  test.each(['orthogonal-deviations', 'first-difference'])(
    'in one step is GMM on each equation, by %s',
    async (transformation) => {
      const system = await fit(ROWS, { ...model, exogenous: ['z'], transformation });
      const alone = await fit(ROWS, {
        estimator: 'gmm',
        method: 'difference',
        formula: 'x ~ lag(y, 1) + lag(x, 1) + z',
        gmmInstruments: ['y', 'x'].map((variable) => ({ variable, maxLag: 4, collapse: true })),
        transformation,
        vcov: { type: 'robust' },
      });
      for (const field of ['estimate', 'stdError'])
        expectClose(
          byTerm(system, field),
          Object.fromEntries(alone.coefficients.map((row) => [`[x]${row.term}`, row[field]])),
        );
    },
  );

  test('exactly identified, a second step changes nothing, and there is no test of the instruments', async () => {
    const exact = { ...model, maxLag: 2 };
    const [one, two] = (await analyse(ROWS, { models: [exact, { ...exact, steps: 2 }] })).models;
    for (const field of ['estimate', 'stdError']) expectClose(byTerm(two, field), byTerm(one, field));
    await expect(analyse(ROWS, { models: [exact], tests: [{ test: 'hansen' }] })).rejects.toThrow(/exactly identified/);
  });

  test('in two steps recovers the truth, with errors that come near those of one step', async () => {
    const rows = longPanel(5, { units: 600, periods: 8, relation: 'stationary' });
    const { models, tests } = await analyse(rows, {
      models: [2, 1].map((steps) => ({ estimator: 'var', outcomes: ['x', 'z'], horizon: 0, steps })),
      tests: [{ test: 'hansen' }],
    });
    models[0].coefficients.forEach(({ estimate, stdError }, j) => {
      expect(Math.abs(estimate - [0.5, 0, 0, 0.5][j])).toBeLessThan(3 * stdError);
      expectClose(stdError, models[1].coefficients[j].stdError, 0.1);
    });
    expect(tests[0]).toMatchObject({ df: [8], rejected: false });
  });

  test('responses, shares and roots follow from the coefficients', async () => {
    const result = await fit(ROWS, model);
    const [a, b, c, d] = result.coefficients.map(({ estimate }) => estimate);
    const values = auxiliary(result);
    const response = (impulse, to, h) => values[`impulse=${impulse}:response=${to}:horizon=${h}`];
    expect(response('x', 'y', 0)).toBe(0);
    expectClose(response('y', 'x', 2), c * response('y', 'y', 1) + d * response('y', 'x', 1));
    const squares = (impulse) => response(impulse, 'y', 0) ** 2 + response(impulse, 'y', 1) ** 2;
    expectClose(values['share:impulse=x:response=y:horizon=1'], squares('x') / (squares('x') + squares('y')));
    expectClose(values['modulus=1'] * values['modulus=2'], Math.abs(a * d - b * c));
    expect(result.figures[0]).toMatchObject({ columns: 2, charts: { length: 4 } });
  });

  test('the errors of the responses are the jackknife’s', async () => {
    const rows = ROWS.filter(({ id }) => id <= 8);
    const term = 'impulse=y:response=x:horizon=1';
    const { models } = await analyse(rows, {
      models: Array.from({ length: 9 }, (_, id) => ({ ...model, filter: `id != ${id}` })),
    });
    const refits = models.slice(1).map((refit) => auxiliary(refit)[term]);
    const mean = refits.reduce((total, value) => total + value) / 8;
    expectClose(
      auxiliary(models[0], 'stdError')[term],
      Math.sqrt((7 / 8) * refits.reduce((total, value) => total + (value - mean) ** 2, 0)),
    );
  });

  test('Granger’s test is Wald’s on the lags', async () => {
    const { tests } = await analyse(ROWS, {
      models: [{ ...model, lags: 2 }],
      tests: [
        { test: 'granger', outcome: 'y', cause: 'x' },
        { test: 'wald', restrictions: ['[y]lag(x, 1) = 0', '[y]lag(x, 2) = 0'] },
      ],
    });
    expectClose(tests[0], { statistic: tests[1].statistic, df: [2] });
  });

  test('says when it is not stable, and when the responses have no errors', async () => {
    const exploding = ROWS.map((row) => ({ ...row, y: row.y + row.id * 1.5 ** row.t }));
    expect((await fit(exploding, model)).warnings.join()).toMatch(/not stable/);
    const tight = await fit(ROWS, { ...model, steps: 2, maxLag: 7 });
    expect(tight.warnings.join()).toMatch(/responses have no standard errors/);
  });

  test.each([
    [{ outcomes: ['y'] }, /two/],
    [{ steps: 2, collapse: false }, /instruments.*maxLag.*one step/],
    [{ lags: 2, maxLag: 2 }, /instruments.*maxLag/],
    [{ exogenous: ['id'] }, /id is constant/],
  ])('%j is refused', async (options, message) => {
    await expect(fit(ROWS, { ...model, ...options })).rejects.toThrow(message);
  });
});

describe('local projections', () => {
  const model = { estimator: 'local-projections', formula: 'y ~ x + lag(y)', horizon: 2, effects: 'twoway' };

  test.each([
    [undefined, { type: 'cluster' }],
    [{ type: 'driscoll-kraay' }, { type: 'driscoll-kraay', lags: 3 }],
    [
      { type: 'cluster', adjust: 'cr2' },
      { type: 'cluster', adjust: 'cr2' },
    ],
  ])('with %j, a horizon is the fixed-effects regression of the lead', async (vcov, ofLead) => {
    const [{ estimate, stdError, pValue }] = (
      await fit(ROWS, { estimator: 'within', effects: 'twoway', formula: 'lead(y, 2) ~ x + lag(y)', vcov: ofLead })
    ).coefficients;
    expectClose((await fit(ROWS, { ...model, vcov })).coefficients[2], { estimate, stdError, pValue });
  });

  test('one horizon can be tested, but not several', async () => {
    const tested = (spec) => analyse(ROWS, { models: [model], tests: [spec] });
    const { models, tests } = await tested({ test: 'wald', restrictions: ['`horizon=1` = 0'] });
    expectClose(tests[0].pValue, models[0].coefficients[1].pValue);
    expect(models[0].modelTest).toBeUndefined();
    await expect(tested({ test: 'wald', restrictions: ['`horizon=1` = `horizon=2`'] })).rejects.toThrow(
      /between horizons/,
    );
    await expect(tested({ test: 'nonlinear', expression: '`horizon=1` / `horizon=2`' })).rejects.toThrow(
      /between horizons/,
    );
  });
});
