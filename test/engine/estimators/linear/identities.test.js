import { describe, expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { seeded, simulatePanel } from '../../../support/simulate.js';

const formula = 'y ~ x1 + x2';
const slopes = (model, field) => ({ x1: byTerm(model, field).x1, x2: byTerm(model, field).x2 });
const figures = (model) => ({ estimate: slopes(model), stdError: slopes(model, 'stdError') });

const MODELS = [
  ...['wallace-hussain', 'amemiya', 'nerlove', 'swamy-arora-harmonic', 'ml'].map((method) => ({
    estimator: 'random',
    method,
  })),
  { estimator: 'random', effects: 'twoway' },
  { estimator: 'random', effects: 'nested', group: 'group' },
  { estimator: 'random', method: 'ml', serial: 'ar1' },
  { estimator: 'mundlak', vcov: { type: 'cluster' } },
  { estimator: 'hausman-taylor', endogenous: ['x1'] },
  { estimator: 'within', endogenous: ['x1'], instruments: ['w', 'I(w^2)'] },
  { estimator: 'within', effects: 'twoway', vcov: { type: 'cluster', adjust: 'cr2' } },
  { estimator: 'first-difference', vcov: { type: 'newey-west' } },
  { estimator: 'pooled', vcov: { type: 'driscoll-kraay' } },
  { estimator: 'pooled', vcov: { type: 'panel-corrected', diagonal: true } },
];

describe.each([1, 2, 3])('seed %i', (seed) => {
  const rows = simulatePanel(seed, { units: 28, periods: 7, holes: 0.15 });

  test.each(MODELS)('row order, unit names and scales do not matter to %j', async (model) => {
    const changed = seeded(seed).shuffle(
      rows.map((row) => ({ ...row, id: `u${97 - row.id}`, x1: row.x1 * 1e6, x2: row.x2 / 1e4 + 3 })),
    );
    const [before, after] = await Promise.all([rows, changed].map((data) => fit(data, { ...model, formula })));
    const rescaled = Object.values(figures(after)).map(({ x1, x2 }) => ({ x1: x1 * 1e6, x2: x2 / 1e4 }));
    expectClose(rescaled, Object.values(figures(before)), 1e-6);
  });

  test('Mundlak’s slopes are the within ones', async () => {
    const { models } = await analyse(rows, {
      models: ['within', 'mundlak'].map((estimator) => ({ estimator, formula: `${formula} + z` })),
    });
    expectClose(slopes(models[1]), slopes(models[0]));
  });

  test('within is GLS on first differences', async () => {
    // Differences have variance 2 and covariance -1 with their neighbours; this is the Cholesky whitening of that.
    const balanced = simulatePanel(seed);
    const whitened = [];
    balanced.forEach((row, i) => {
      if (row.t === 1) return;
      const [step, previous] = [row.t - 1, whitened.at(-1)];
      const whiten = (key) =>
        (row[key] - balanced[i - 1][key] + (step > 1 ? previous[key] * Math.sqrt((step - 1) / step) : 0)) /
        Math.sqrt((step + 1) / step);
      whitened.push({ ...row, y: whiten('y'), x1: whiten('x1'), x2: whiten('x2') });
    });
    const gls = await fit(whitened, { estimator: 'pooled', formula: `${formula} - 1` });
    expectClose(figures(gls), figures(await fit(balanced, { estimator: 'within', formula })));
  });

  test.each(['hc2', 'hc4', 'cr2'])(
    '%s with three weighted sets of effects equals that with dummies',
    async (adjust) => {
      const shared = { weights: 'w', vcov: { type: 'cluster', by: ['group'], adjust } };
      const absorbed = await fit(rows, {
        estimator: 'within',
        absorb: ['id', 't', 'kind'],
        singletons: 'keep',
        formula,
        ...shared,
      });
      const dummies = await fit(rows, {
        estimator: 'pooled',
        formula: `${formula} + factor(id) + factor(t) + kind`,
        ...shared,
      });
      expectClose(figures(absorbed), figures(dummies));
    },
  );

  test('recovered effects are the coefficients of dummies', async () => {
    const recovered = (fixedEffects) =>
      fit(rows, { estimator: 'within', effects: 'twoway', weights: 'w', formula, fixedEffects });
    const dummies = async (rest) => {
      const { coefficients } = await fit(rows, {
        estimator: 'pooled',
        weights: 'w',
        formula: `${formula} + factor(id) + factor(t) ${rest}`,
      });
      return ['id=5', 't=3']
        .map((name) => coefficients.find(({ term }) => term === name))
        .map(({ estimate, stdError }) => ({ estimate, stdError }));
    };
    for (const [kind, rest] of [
      ['level', '- 1'],
      ['first', ''],
    ]) {
      const { fixedEffects } = await recovered(kind);
      expectClose([fixedEffects.id[5], fixedEffects.t[3]], await dummies(rest));
    }
  });

  test('the regression of the effects gives back a time-invariant slope', async () => {
    const exact = rows.map((row) => ({ ...row, y: 2 * row.z + row.x1 + 1e-6 * row.y }));
    const { tests } = await analyse(exact, {
      models: [{ estimator: 'within', formula }],
      tests: [{ test: 'effects-regression', terms: ['z'] }],
    });
    expect(tests[0].details[0].rows[1].slice(0, 2)).toEqual(['z', expect.closeTo(2, 4)]);
  });

  test('a linear function by the delta method is the Wald test', async () => {
    const { tests } = await analyse(rows, {
      models: [{ estimator: 'within', formula, vcov: { type: 'cluster', adjust: 'cr2' } }],
      tests: [
        { test: 'wald', restrictions: ['x1 + 2 * x2 = 0.1'] },
        { test: 'nonlinear', expression: 'log(exp(x1)) + x2 / 0.5', equals: 0.1 },
      ],
    });
    expectClose(tests[1].pValue, tests[0].pValue);
  });

  test('equations with the same regressors gain nothing from being a system', async () => {
    const equations = [
      { name: 'a', formula },
      { name: 'b', formula: 'w ~ x1 + x2' },
    ];
    const system = await fit(rows, { estimator: 'system', transform: 'within', equations });
    expectClose(byTerm(system)['[a]x1'], byTerm(await fit(rows, { estimator: 'within', formula })).x1);
    const tied = byTerm(
      await fit(rows, { estimator: 'system', transform: 'within', equations, restrictions: ['[a]x1 = 2 * [b] x2'] }),
    );
    expectClose(tied['[a]x1'], 2 * tied['[b]x2']);
  });
});

test('an indefinite Hausman difference is explained, and its remedy leads on', async () => {
  const models = ['within', 'random'].map((name) => ({
    name,
    estimator: name,
    formula: 'log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp',
  }));
  const hausman = async (options) =>
    (await analyse('Produc', { models, tests: [{ test: 'hausman', models: ['within', 'random'], ...options }] }))
      .tests[0];
  const { warnings, remedies } = await hausman({});
  expect(warnings.join()).toMatch(/not positive definite/);
  expect((await hausman({ form: remedies[0].set.form })).warnings).toEqual([]);
});
