// A panel on which every estimator can be fitted, and models that do so.
import { seeded, simulatePanel } from './simulate.js';

export function richPanel(seed, shape) {
  const random = seeded(seed + 100);
  return simulatePanel(seed, shape).map((row) => ({
    ...row,
    z1: row.x1 + random.normal(),
    z2: row.x1 + random.normal(),
    other: row.y / 2 + row.x2 + random.normal(),
    yes: Number(row.y + 2 * random.normal() > 1),
    rank: Math.max(0, Math.min(3, Math.floor(row.y))),
    count: Math.floor(Math.exp(row.y / 2) * 2 * random.uniform()),
    spent: Math.max(0, row.y),
    positive: Math.abs(row.y + 3),
    village: Math.floor((row.id - 1) / 4),
    treated: Number(row.t > 5 + 4 * row.group),
  }));
}

const on = (outcome) => ({ formula: `${outcome} ~ x1 + x2` });
const linear = on('y');
const instrumented = { ...linear, endogenous: ['x1'], instruments: ['z1', 'z2'] };
const dynamic = { formula: 'y ~ lag(y) + x1 + x2' };
const equations = [
  { name: 'first', ...linear },
  { name: 'second', formula: 'other ~ x2' },
];

/** At least one for each estimator, and one for each way in which it takes effects. */
export const WORKING_MODELS = Object.entries({
  pooled: [linear],
  within: [linear, { ...linear, effects: 'time' }, { ...linear, absorb: ['t', 'id'] }],
  random: [linear],
  mundlak: [linear],
  between: [linear],
  'first-difference': [linear],
  'hausman-taylor': [{ formula: 'y ~ x1 + x2 + z', endogenous: ['x1'] }],
  system: [
    { equations, transform: 'within' },
    { equations, transform: 'pooled' },
  ],
  fgls: [linear, { ...linear, transform: 'within' }, { ...linear, transform: 'first-difference' }],
  did: [{ ...linear, treatment: 'treated' }],
  gmm: [
    { ...dynamic, method: 'difference', collapse: true },
    { ...dynamic, method: 'difference', effects: 'twoway', maxLag: 2 },
  ],
  'anderson-hsiao': [dynamic],
  var: [{ outcomes: ['y', 'x1'], exogenous: ['x2'], horizon: 1 }],
  'local-projections': [
    { ...linear, horizon: 1 },
    { ...linear, horizon: 1, effects: 'twoway' },
  ],
  ardl: [
    { ...linear, demean: true },
    { ...linear, method: 'mean-group' },
    { ...linear, method: 'fixed-effects' },
    { ...linear, method: 'cs-ardl', commonLags: 0 },
  ],
  dols: [{ ...linear, leads: 0, lags: 0 }],
  fmols: [{ ...linear, method: 'pooled' }],
  'augmented-mean-group': [linear],
  separate: [linear],
  'mean-group': [linear, { ...linear, demean: true }],
  swamy: [linear],
  cce: [linear, { ...linear, method: 'pooled' }],
  logit: [on('yes'), { ...on('yes'), heterogeneity: 'conditional' }],
  probit: [on('yes'), { ...on('yes'), heterogeneity: 'fixed' }],
  'ordered-logit': [on('rank')],
  'ordered-probit': [on('rank')],
  tobit: [on('spent')],
  truncated: [on('positive')],
  poisson: [
    on('count'),
    { ...on('count'), heterogeneity: 'random' },
    { ...on('count'), heterogeneity: 'fixed', effects: 'twoway' },
  ],
  negbin: [on('count')],
  spatial: [linear],
  'fama-macbeth': [linear],
  ar1: [linear, { ...linear, method: 'ml' }],
})
  .flatMap(([estimator, models]) => models.map((model) => ({ estimator, ...model })))
  .concat(
    { estimator: 'within', ...linear, trend: true },
    ['pooled', 'within'].flatMap((estimator) =>
      ['liml', 'gmm'].map((instrumentMethod) => ({ estimator, ...instrumented, instrumentMethod })),
    ),
  );
