import { expect, test } from 'vitest';
import golden from '../../../golden/nonlinear.json' with { type: 'json' };
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { limitedPanel } from '../../../support/limited.js';
import { seeded } from '../../../support/simulate.js';

const union = { formula: 'union ~ exper + married' };
const seizures = { formula: 'seizures ~ log(baseline) + drug' };

test.each(
  [
    ['logit', 'Males', { estimator: 'logit', ...union }],
    ['probit', 'Males', { estimator: 'probit', ...union }],
    ['conditional', 'Males', { estimator: 'logit', heterogeneity: 'conditional', ...union }],
    // lme4 and polr stop a little short of their maxima.
    ['random', 'Males', { estimator: 'logit', heterogeneity: 'random', ...union }, 1e-4],
    [
      'ordered',
      'Epilepsy',
      { estimator: 'ordered-logit', formula: 'ifelse(seizures > 3, 3, seizures) ~ log(baseline) + drug' },
      1e-5,
    ],
    ['tobit', 'Epilepsy', { estimator: 'tobit', ...seizures }],
    ['poisson', 'Epilepsy', { estimator: 'poisson', ...seizures }],
    ['negbin', 'Epilepsy', { estimator: 'negbin', ...seizures }],
  ].map((row) => [...row, 1e-6].slice(0, 4)),
)('%s agrees with R', async (name, data, model, tolerance) => {
  const result = await fit(data, model);
  expectClose({ estimates: Object.values(byTerm(result)), logLik: result.stats.logLik }, golden[name], tolerance);
});

const slopes = (model) => ['estimate', 'stdError'].map((field) => ['x', 'z'].map((term) => byTerm(model, field)[term]));

test.each([
  ['logit', 'yes', {}],
  ['probit', 'yes', {}],
  ['poisson', 'count', {}],
  ['negbin', 'count', { dispersion: 'quadratic' }],
  ['negbin', 'count', { dispersion: 'linear' }],
])(
  '%s of %s %j: absorbed effects equal dummies, in estimates and both kinds of errors',
  async (estimator, outcome, options) => {
    const rows = limitedPanel(2, { units: 12, periods: 25, effectScale: 0.3 });
    for (const type of ['classical', 'cluster']) {
      const shared = { estimator, ...options, weights: 'w', vcov: { type } };
      const specs = [
        { ...shared, formula: `${outcome} ~ x + z`, heterogeneity: 'fixed', absorb: ['id', 'kind'] },
        { ...shared, formula: `${outcome} ~ x + z + kind + factor(id)` },
      ];
      const { models } = await analyse(rows, { models: specs });
      expectClose(...models.map((model) => [slopes(model), model.stats.logLik]), 1e-6);
    }
  },
);

test('a marginal effect goes through every term of its variable', async () => {
  const rows = limitedPanel(3);
  const model = await fit(rows, {
    estimator: 'logit',
    formula: 'yes ~ x * kind + I(x^2) + log(w)',
    marginalEffects: true,
  });
  const b = byTerm(model);
  const probability = ({ x, kind, w }) =>
    1 /
    (1 +
      Math.exp(
        -(
          b['(Intercept)'] +
          (b.x + (b[`x:kind=${kind}`] ?? 0)) * x +
          (b[`kind=${kind}`] ?? 0) +
          b['I(x^2)'] * x * x +
          b['log(w)'] * Math.log(w)
        ),
      ));
  const meanChange = (to, from) =>
    rows.reduce(
      (total, row) => total + probability({ ...row, ...to(row) }) - probability({ ...row, ...from(row) }),
      0,
    ) / rows.length;
  const slope = (name) =>
    meanChange(
      (row) => ({ [name]: row[name] + 1e-5 }),
      (row) => ({ [name]: row[name] - 1e-5 }),
    ) / 2e-5;
  expectClose(
    byTerm(model.marginalEffects[0]),
    {
      x: slope('x'),
      w: slope('w'),
      'kind=c': meanChange(
        () => ({ kind: 'c' }),
        () => ({ kind: 'a' }),
      ),
    },
    1e-7,
  );
});

test('separation is named with its variable, and never shown as a result', async () => {
  const rows = limitedPanel(4).map((row) => ({ ...row, sure: row.yes * Number(row.t === 0), sign: Number(row.x > 0) }));
  const { dropped, warnings } = await fit(rows, { estimator: 'logit', formula: 'yes ~ x + sure' });
  expect([dropped, warnings.join()]).toEqual([['sure'], expect.stringMatching(/sure predicts.*separation/)]);
  await expect(fit(rows, { estimator: 'probit', formula: 'sign ~ x + z' })).rejects.toThrow(
    /no maximum: x can predict/,
  );
});

test('counts that effects and a regressor separate only together are left out', async () => {
  const rows = limitedPanel(5).map((row) =>
    row.id < 5 && row.t === 0 ? { ...row, count: 0, mixed: row.id - 1 } : { ...row, mixed: row.id },
  );
  const model = { estimator: 'poisson', heterogeneity: 'fixed', formula: 'count ~ x + z' };
  const [all, rest] = await Promise.all([
    fit(rows, { ...model, formula: `${model.formula} + mixed` }),
    fit(rows, { ...model, filter: 'mixed == id' }),
  ]);
  expect(all.warnings.join()).toMatch(/5 rows with a zero count left out.*separation/);
  expectClose(slopes(all), slopes(rest), 1e-6);
});

/** Two markets, each with its own units and places, and rows that join them and all have the outcome 0. */
function joinedMarkets(seed, places) {
  const { integer } = seeded(seed);
  return limitedPanel(seed, { units: 4 * places, periods: 20, effectScale: 0.3 }).map((row) => {
    const joins = row.id < 6 && row.id % 2 === 0 && row.t === 0;
    const place = 2 * integer(places) + (joins ? 1 : row.id % 2);
    return { ...row, ...(joins && { yes: 0, count: 0 }), place, joins: Number(joins) };
  });
}

test.each([
  [1, 3],
  [2, 3],
  [3, 170],
])('rows that two sets of effects separate only together are found, seed %i with %i places', async (seed, places) => {
  const rows = joinedMarkets(seed, places);
  const model = { estimator: 'poisson', heterogeneity: 'fixed', absorb: ['id', 'place'], formula: 'count ~ x + z' };
  const { models } = await analyse(rows, { models: [model, { ...model, filter: 'joins == 0' }] });
  expect(models[0].warnings.join()).toMatch(/3 rows with a zero count left out.*separation/);
  expectClose(...models.map((each) => [slopes(each), each.stats.nobs]), 1e-5);
  await expect(fit(rows, { ...model, estimator: 'logit', formula: 'yes ~ x + z' })).rejects.toThrow(
    /the effects can predict \d+ outcomes.*0 in 0, 2 in 0/,
  );
});

test('Poisson’s quick start, which needs sorted rows, leads to the same fit as the plain one', async () => {
  const rows = limitedPanel(9, { units: 24_000, periods: 4, effectScale: 0.3 });
  const model = { estimator: 'poisson', heterogeneity: 'fixed', formula: 'count ~ x + z', weights: 'w', exposure: 'w' };
  const { models } = await analyse(rows, {
    variables: { reversed: '-id' },
    models: ['id', 'reversed'].map((unit) => ({ ...model, absorb: [unit, 't'] })),
  });
  expect(models[0].stats.iterations).toBeLessThan(models[1].stats.iterations);
  expectClose(...models.map((each) => [slopes(each), each.stats.logLik]), 1e-6);
});

test('a dispersion that vanishes gives the Poisson fit, and says so', async () => {
  const rows = limitedPanel(6).map((row) => ({ ...row, even: Math.round(Math.exp(1 + row.x / 3)) }));
  for (const heterogeneity of ['none', 'fixed']) {
    const { models } = await analyse(rows, {
      models: ['negbin', 'poisson'].map((estimator) => ({ estimator, heterogeneity, formula: 'even ~ x + z' })),
    });
    expect(models[0].warnings.join()).toMatch(/dispersion is zero/);
    expectClose(slopes(models[0]), slopes(models[1]));
  }
});

test('with nothing censored, Honoré’s estimator is the within estimator', async () => {
  const [formula, vcov] = ['I(spent + 50) ~ x + z', { type: 'cluster', adjust: 'none' }];
  const { models } = await analyse(limitedPanel(7), {
    models: [
      { estimator: 'tobit', heterogeneity: 'fixed', formula, vcov },
      { estimator: 'within', formula, vcov },
    ],
  });
  expectClose(...models.map(slopes));
});

test('bootstrap errors are the same every time', async () => {
  const model = { estimator: 'truncated', method: 'symmetric-trimming', formula: 'spent ~ x + z' };
  const [a, b] = await Promise.all([0, 1].map(() => fit(limitedPanel(8, { units: 200 }), model)));
  expect(a.errors.description).toMatch(/bootstrap draws/);
  expect(a.coefficients).toEqual(b.coefficients);
});

test('logging a count is warned of: it loses the zeros, and Poisson takes the log itself', async () => {
  const rows = limitedPanel(2);
  const zeros = rows.filter(({ count }) => count === 0).length;
  const warningsOf = async (estimator, formula) => (await fit(rows, { estimator, formula })).warnings.join(' ');
  expect(await warningsOf('pooled', 'log(count) ~ x')).toMatch(new RegExp(`leaves out ${zeros} rows.*Poisson`));
  expect(await warningsOf('pooled', 'x ~ log(count)')).toContain('use the variable itself');
  expect(await warningsOf('poisson', 'log(count) ~ x')).toContain('already explains the log');
  expect(await warningsOf('poisson', 'count ~ x')).toBe('');
});
