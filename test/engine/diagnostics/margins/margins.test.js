import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';

const ROWS = simulatePanel(4, { units: 40, periods: 7, holes: 0.1 });
const cluster = { type: 'cluster' };
const run = async (model, ...tests) => (await analyse(ROWS, { models: [model], tests })).tests;
const numbers = ({ estimate, stdError }) => ({ estimate, stdError });

describe('margins', () => {
  test('the effect at a value is the slope of the model centred there', async () => {
    const model = { estimator: 'within', vcov: cluster, weights: 'w' };
    const [{ coefficients, figures }] = await run(
      { ...model, formula: 'y ~ x1 * x2' },
      { test: 'margins', effect: 'x1', at: { x2: [0.5, 2] } },
    );
    const centred = await fit(ROWS, { ...model, formula: 'y ~ x1 * I(x2 - 2)' });
    expect(coefficients[1].term).toBe('x1 @ x2=2');
    expectClose(coefficients[1], numbers(centred.coefficients[0]));
    expect(figures).toHaveLength(1);
  });

  test.each(['classical', 'robust'])(
    'predictions after fixed effects are those of the dummy regression (%s)',
    async (type) => {
      const margins = { test: 'margins', at: { x1: [1, 'mean'], kind: ['b'] } };
      const [absorbed] = await run({ estimator: 'within', formula: 'y ~ x1 * kind', vcov: { type } }, margins);
      const [dummies] = await run(
        { estimator: 'pooled', formula: 'y ~ x1 * kind + factor(id)', vcov: { type } },
        margins,
      );
      expectClose(absorbed.coefficients, dummies.coefficients.map(numbers));
    },
  );

  test('average effects go through every term, and leave out what the effects absorb', async () => {
    const model = await fit(ROWS, { estimator: 'within', formula: 'y ~ x1 + I(x1^2) + z', marginalEffects: true });
    const [b, mean] = [byTerm(model), ROWS.reduce((total, { x1 }) => total + x1, 0) / ROWS.length];
    expectClose(byTerm(model.marginalEffects[0]), { x1: b.x1 + 2 * b['I(x1^2)'] * mean });
    expect(model.warnings.join()).toMatch(/not estimable: z/);
  });

  test('an interaction offers its figure, which has a band and the moderator’s distribution', async () => {
    const model = { estimator: 'within', formula: 'y ~ z * x1' };
    const { options, test: id } = (await fit(ROWS, model)).suggestions.find(({ label }) => label.startsWith('Plot'));
    expect(options).toEqual({ effect: 'x1', across: 'z' });
    const [{ figures }] = await run(model, { test: id, ...options });
    expect(figures[0].charts[0].marks.map(({ kind }) => kind)).toEqual(['boxes', 'rule', 'band', 'line']);
  });

  const effectOf = async (terms, options, steps) =>
    (
      await analyse(ROWS, {
        steps,
        models: [{ estimator: 'pooled', formula: `y ~ ${terms}` }],
        tests: [{ test: 'margins', ...options }],
      })
    ).tests[0];
  const compute = (name, expression) => ({ step: 'compute', name, expression });

  test.each([
    [[compute('k', 'ntile(x1, 4)')]],
    [[compute('k', 'x1 > 0')]],
    [[compute('k', 'mean(x1, id)')]],
    [[compute('k', 'x1^2'), compute('k', 'winsorise(k)')]],
  ])('what cannot follow the variable is held fixed, and named: %j', async (steps) => {
    const { coefficients, warnings } = await effectOf('x1 + k', { effect: 'x1' }, steps);
    const model = await fit(ROWS, { estimator: 'pooled', formula: 'y ~ x1 + k' }, { steps });
    expectClose(coefficients[0].estimate, byTerm(model).x1);
    expect(warnings).toEqual(['Held fixed in the effect of x1, though made from it: k.']);
  });

  test('a square around the mean moves, while the mean stays', async () => {
    const steps = [compute('k', '(x1 - mean(x1))^2')];
    const { coefficients } = await effectOf('x1 + k', { effect: 'x1', at: { x1: [2] } }, steps);
    const { x1, k } = byTerm(await fit(ROWS, { estimator: 'pooled', formula: 'y ~ x1 + k' }, { steps }));
    const mean = ROWS.reduce((total, row) => total + row.x1, 0) / ROWS.length;
    expectClose(coefficients[0].estimate, x1 + 2 * k * (2 - mean));
  });

  test('a lag keeps the values of its step, and moves with its variable, after its first period is dropped', async () => {
    const steps = [compute('k', 'lag(x1)'), { step: 'drop', where: 't == 1' }];
    const model = await fit(ROWS, { estimator: 'pooled', formula: 'y ~ x1 + k' }, { steps });
    const { x1, k, '(Intercept)': constant } = byTerm(model);
    const whole = await fit(ROWS, { estimator: 'pooled', formula: 'y ~ x1 + lag(x1)' });
    expectClose(k, byTerm(whole)['lag(x1)']);
    expectClose((await effectOf('x1 + k', { effect: 'x1' }, steps)).coefficients[0].estimate, x1 + k);
    expectClose(
      (await effectOf('x1 + k', { at: { x1: [2] } }, steps)).coefficients[0].estimate,
      constant + 2 * (x1 + k),
    );
  });

  test('a made column has an effect of its own only where it can move alone', async () => {
    const steps = [compute('k', 'x1^2'), compute('logged', 'log(w)'), compute('ratio', 'x2 / w')];
    const model = await fit(
      ROWS,
      { estimator: 'pooled', formula: 'y ~ x1 + k + logged + ratio', marginalEffects: true },
      { steps },
    );
    expect(Object.keys(byTerm(model.marginalEffects[0]))).toEqual(['x1', 'w', 'ratio']);
    const { coefficients } = await effectOf('x1 + k + logged + ratio', { effect: 'logged' }, steps);
    expectClose(coefficients[0].estimate, byTerm(model).logged);
    await expect(effectOf('x1 + k', { effect: 'k' }, steps)).rejects.toThrow(/"k" moves with what it is made from/);
  });

  test.each([
    [{ effect: 'z' }, /not estimable/],
    [{ effect: 'x2' }, /"x2" is not a variable/],
    [{ at: { kind: ['d'] } }, /level "d"/],
    [{ at: { w: [-1] } }, /not finite/],
  ])('%j is refused', (options, message) =>
    expect(
      run({ estimator: 'within', formula: 'y ~ x1 + z + kind + log(w)' }, { test: 'margins', ...options }),
    ).rejects.toThrow(message),
  );
});

test('the turning point is the delta method’s, and Fieller’s ends are where the slope turns significant', async () => {
  const model = { estimator: 'pooled', formula: 'I(y - x1^2) ~ x1 + I(x1^2)' };
  const [shape, ratio] = await run(
    model,
    { test: 'u-shape', term: 'x1' },
    { test: 'nonlinear', expression: '-x1 / (2 * I(x1^2))' },
  );
  expectClose(shape.stats, { turningPoint: ratio.stats.estimate, stdError: ratio.stats.stdError });
  expect(shape.rejected).toBe(true);
  const [{ coefficients }] = await run(model, {
    test: 'margins',
    effect: 'x1',
    at: { x1: [shape.stats.ciLow, shape.stats.ciHigh] },
  });
  expectClose(coefficients, [{ pValue: 0.05 }, { pValue: 0.05 }], 1e-7);
});
