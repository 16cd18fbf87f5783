// Shifting and rescaling a regressor changes its own coefficient by the scale, the intercepts, and nothing else.
import { expect, test } from 'vitest';
import { analyse, expectClose, fit } from '../../support/analyse.js';
import { richPanel, WORKING_MODELS } from '../../support/catalogue.js';
import { seeded } from '../../support/simulate.js';

const system = { estimator: 'gmm', formula: 'y ~ lag(y) + x1 + x2', vcov: { type: 'robust' } };
const MODELS = [
  ...WORKING_MODELS,
  { ...system, collapse: true },
  { ...system, steps: 2, maxLag: 2, effects: 'twoway' },
  { ...system, steps: 2, generalisedInverse: 'scale-free' },
  {
    estimator: 'within',
    formula: 'y ~ x1 + x2',
    endogenous: ['x1'],
    instruments: ['z1', 'z2'],
    vcov: { type: 'cluster' },
  },
];
const STATISTICS = ['nobs', 'nInstruments', 'dfResidual', 'logLik', 'rss', 'hansen', 'sargan', 'ar2', 'firstStageF'];

test.each(MODELS.map((model, j) => [model, j + 1]))('%j', async (model, seed) => {
  const random = seeded(seed);
  const rows = richPanel(seed, { units: 48, periods: 12 });
  const scale = 10 ** (12 * random.uniform() - 6);
  const shift = scale * 10 ** (4 + 2 * random.uniform());
  const figures = async (data, factor) => {
    const { coefficients, stats } = await fit(data, model, { neighbours: { from: 'group', group: 'village' } });
    const slopes = coefficients.filter(({ term }) => !term.endsWith('(Intercept)'));
    const factorOf = (term) => (term.includes('x2') ? factor : 1);
    return {
      terms: slopes.map(({ term }) => term),
      numbers: [
        ...slopes.flatMap(({ term, estimate, stdError }) => [
          1 + (estimate / stdError) ** 2,
          stdError * factorOf(term),
        ]),
        ...STATISTICS.flatMap((key) => stats[key] ?? []),
      ],
    };
  };
  const plain = await figures(rows, 1);
  const moved = await figures(
    rows.map((row) => ({ ...row, x2: shift + scale * row.x2 })),
    scale,
  );
  expect(moved.terms).toEqual(plain.terms);
  expectClose(moved.numbers, plain.numbers, 1e-5);
});

test('GMM says where the units of measurement do matter', async () => {
  const rows = richPanel(1, { units: 20, periods: 9 }).map((row) => ({ ...row, stock: 1e7 + row.x2 }));
  const { models, tests } = await analyse(rows, {
    models: [
      { ...system, steps: 2 },
      { ...system, formula: 'y ~ lag(y) + stock', endogenous: ['stock'], collapse: true },
    ],
    tests: [{ test: 'hansen' }, { test: 'difference-in-hansen' }],
  });
  expect(models[0].warnings.join(' ')).toMatch(/depend on the units of measurement/);
  expect(models[1].warnings.join(' ')).toMatch(/mean of stock dwarfs/);
  for (const { conclusion, warnings } of tests)
    expect([conclusion, warnings[0]]).toEqual([
      expect.stringMatching(/^Inconclusive/),
      expect.stringMatching(/too many instruments/),
    ]);
});
