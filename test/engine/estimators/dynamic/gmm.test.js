import { expect, test } from 'vitest';
import { analyse, byTerm, expectClose, fit } from '../../../support/analyse.js';
import { seeded } from '../../../support/simulate.js';

function dynamicPanel(seed, units = 300, periods = 6) {
  const { normal } = seeded(seed);
  return Array.from({ length: units }, (_, id) => {
    const effect = normal();
    let y = 2 * effect;
    return Array.from({ length: periods + 20 }, (_, t) => {
      const x = normal();
      return { id, t, x, y: (y = 0.5 * y + x + effect + normal()) };
    }).slice(20);
  }).flat();
}

const gmm = { estimator: 'gmm', formula: 'y ~ lag(y) + x', vcov: { type: 'robust' } };
const figures = (model) => [byTerm(model), byTerm(model, 'stdError')];

test('Arellano and Bond’s table 4, column (b), as printed', async () => {
  const formula = 'log(emp) ~ lag(log(emp), 1:2) + lag(log(wage), 0:1) + log(capital) + lag(log(output), 0:1)';
  const { coefficients, stats } = await fit('EmplUK', {
    estimator: 'gmm',
    method: 'difference',
    effects: 'twoway',
    steps: 2,
    formula,
  });
  const printed = (field) =>
    coefficients
      .slice(0, 7)
      .map((row) => row[field].toFixed(3))
      .join(' ');
  expect(printed('estimate')).toBe('0.474 -0.053 -0.513 0.225 0.293 0.610 -0.446');
  expect(printed('stdError')).toBe('0.085 0.027 0.049 0.080 0.039 0.109 0.125');
  expect([stats.nobs, stats.hansen.toFixed(1), stats.dfOveridentification]).toEqual([611, '30.1', 25]);
});

test.each([1, 2, 3])('with all lags on a balanced panel, deviations equal differences, seed %i', async (seed) => {
  const model = { ...gmm, method: 'difference', steps: 2, predetermined: ['x'] };
  const [a, b] = await Promise.all(
    [model, { ...model, transformation: 'orthogonal-deviations' }].map((each) => fit(dynamicPanel(seed), each)),
  );
  expectClose(figures(a), figures(b));
});

test('Anderson-Hsiao is two-stage least squares on differences', async () => {
  const plain = {
    estimator: 'pooled',
    formula: 'diff(y) ~ diff(lag(y)) + diff(x) - 1',
    endogenous: ['diff(lag(y))'],
    instruments: ['lag(y, 2)'],
    vcov: { type: 'cluster', adjust: 'none' },
  };
  const { models } = await analyse(dynamicPanel(4), { models: [{ ...gmm, estimator: 'anderson-hsiao' }, plain] });
  expectClose(...models.map((model) => figures(model).map(Object.values)));
});

test('a system finds the true coefficients, between their bounds, whatever the order and scale of the data', async () => {
  const rows = dynamicPanel(5, 2000);
  const model = await fit(rows, { ...gmm, steps: 2, bounds: true, sensitivity: true });
  expectClose([byTerm(model)['lag(y)'], model.auxiliary[0].estimate], [0.5, 2], 0.06);
  expect(model.details[0].note).toContain('It lies between');
  expect(model.details[1].rows.findLast(([kind]) => kind === 'Not collapsed')[3]).toBeCloseTo(
    byTerm(model)['lag(y)'],
    10,
  );
  const other = await fit(
    seeded(1)
      .shuffle(rows)
      .map((row) => ({ ...row, x: 1e6 * row.x })),
    { ...gmm, steps: 2 },
  );
  expectClose(
    [byTerm(other).x * 1e6, other.stats.hansen, other.stats.ar2],
    [byTerm(model).x, model.stats.hansen, model.stats.ar2],
  );
});

/** Units enter in different periods, and some rows are missing. */
function raggedPanel(seed) {
  const { uniform } = seeded(seed);
  return dynamicPanel(seed, 700, 7)
    .map((row) => ({ ...row, t: row.t + (row.id % 3), shuffled: (row.id * 389) % 701, region: (row.id * 7) % 60 }))
    .filter(() => uniform() > 0.1);
}

test.each(['first-difference', 'orthogonal-deviations'])(
  'on a ragged panel, clusters that only rename the units change nothing, by %s',
  async (transformation) => {
    const model = { ...gmm, steps: 2, effects: 'twoway', endogenous: ['x'], transformation };
    const renamed = { ...model, vcov: { type: 'cluster', by: ['shuffled'] } };
    const { models } = await analyse(raggedPanel(7), { models: [model, renamed] });
    expectClose(...models.map((each) => [...figures(each), each.stats.hansen, each.stats.ar2]));
  },
);

test('on a ragged panel with wider clusters, Anderson-Hsiao is still two-stage least squares', async () => {
  const vcov = { type: 'cluster', by: ['region'], adjust: 'none' };
  const plain = {
    estimator: 'pooled',
    formula: 'diff(y) ~ diff(lag(y)) + diff(x) - 1',
    endogenous: ['diff(lag(y))'],
    instruments: ['lag(y, 2)'],
    vcov,
  };
  const { models } = await analyse(raggedPanel(8), { models: [{ ...gmm, estimator: 'anderson-hsiao', vcov }, plain] });
  expectClose(...models.map((model) => figures(model).map(Object.values)));
});

test('a row that a filter removes serves a difference, but gets no equation in levels', async () => {
  const { models } = await analyse(dynamicPanel(9), {
    models: ['system', 'difference'].map((method) => ({ ...gmm, method, filter: 't >= 23' })),
  });
  expect(models.map(({ stats }) => stats.nobs)).toEqual([900, 900]);
});
