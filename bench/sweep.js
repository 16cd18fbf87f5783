// Times every estimator, test and description of the catalogue on 5,000 units by 20 periods, each in a fresh process.
// Usage: npm run bench:sweep [-- SCALE [REGEX]]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { catalogue } from '../engine/analysis/catalogue.ts';
import { richPanel, WORKING_MODELS } from '../test/support/catalogue.js';
import { toCsv } from '../test/support/csv.js';
import { MODELS, NEIGHBOURS, NULL_DESIGNS } from './size/designs.js';
import { drawRows } from './size/panel.js';

const [scale = 1, only = ''] = process.argv.slice(3);
const [UNITS, PERIODS, MOST_SECONDS, PATIENCE_SECONDS] = [5000 * scale, 20, 1 * scale, 10 * scale];
/** What resamples costs in proportion to its draws, so it gets few. */
const DRAWS = 19;
const { estimators, tests, descriptions } = catalogue();

const withRandomEffects = ['logit', 'probit', 'ordered-logit', 'ordered-probit', 'tobit', 'negbin'].map((id) => ({
  ...WORKING_MODELS.find(({ estimator }) => estimator === id),
  heterogeneity: 'random',
}));
const treated = { estimator: 'did', formula: 'y ~ 1', treatment: 'treated' };
const MORE_MODELS = [
  ...withRandomEffects,
  { estimator: 'tobit', formula: 'spent ~ x1 + x2', heterogeneity: 'fixed' },
  { estimator: 'random', formula: 'y ~ x1 + x2', method: 'ml', serial: 'ar1' },
  ...['sun-abraham', 'callaway-santanna', 'two-stage', 'imputation', 'switchers'].map((method) => ({
    ...treated,
    method,
    ...(method === 'callaway-santanna' && { controls: 'not-yet-treated' }),
  })),
  { ...treated, estimator: 'synthetic', treatment: 'once' },
];

/** The tests without a p-value, which the size study lacks. */
const OTHER_TESTS = {
  'effective-f': { model: '2SLS' },
  bacon: { model: 'average' },
  'raw-means': { model: 'average' },
  'specification-curve': { model: 'clustered', controls: ['x2'] },
};
const ALL_MODELS = { ...MODELS, average: { ...MODELS['two-way'], aggregate: 'simple', window: undefined } };

function modelCase({ formula, equations, outcomes, instruments, endogenous, treatment, exogenous, ...model }) {
  const name = Object.values(model).join(', ') + (instruments ? ', instrumented' : '');
  const models = [{ formula, equations, outcomes, instruments, endogenous, treatment, exogenous, ...model }];
  const more = { neighbours: { from: 'group', group: 'village' }, variables: { once: 'id <= 5 & t > 15' } };
  return { name, file: 'models.csv', analysis: { models, ...more } };
}

function testCase({ id, fields }) {
  const form = NULL_DESIGNS[id]?.[0] ?? OTHER_TESTS[id] ?? { model: 'within' };
  const models = (form.models ?? (form.model ? [form.model] : [])).map((name) => ({ name, ...ALL_MODELS[name] }));
  const test = {
    test: id,
    ...form,
    ...(fields.replications && { replications: id === 'cointegration' ? 99 : DRAWS }),
  };
  return { name: `test ${id}`, file: 'tests.csv', analysis: { models, tests: [test], neighbours: NEIGHBOURS } };
}

const cases = [
  ...[...WORKING_MODELS, ...MORE_MODELS].map(modelCase),
  ...tests.map(testCase),
  // A map is bound by the size of its file.
  ...descriptions
    .filter(({ id }) => id !== 'map')
    .map(({ id }) => ({
      name: `description ${id}`,
      file: 'tests.csv',
      analysis: { models: [MODELS.within], summaries: [{ summary: id }], neighbours: NEIGHBOURS },
    })),
].filter(({ name }) => new RegExp(only).test(name));
const untimed = estimators.filter(
  ({ id }) => ![...WORKING_MODELS, ...MORE_MODELS].some(({ estimator }) => estimator === id),
);
if (untimed.length > 0) throw new Error(`No model is timed for ${untimed.map(({ id }) => id)}.`);

/** The seconds that it took after reading, or why there are none. */
function time(folder, { file, analysis }) {
  const path = join(folder, 'analysis.json');
  writeFileSync(path, JSON.stringify({ data: { file }, panel: { unit: 'id', time: 't' }, ...analysis }));
  const options = { timeout: 1000 * PATIENCE_SECONDS, maxBuffer: 2 ** 30 };
  const run = spawnSync(process.execPath, ['dist/cli.js', 'run', path, '--json', '--timing'], options);
  if (run.signal) return `over ${PATIENCE_SECONDS} s`;
  const { timing, error } = JSON.parse(run.stdout);
  return timing?.estimateSeconds ?? `refused: ${error.message.slice(0, 110)}`;
}

const folder = mkdtempSync(join(tmpdir(), 'panelist-sweep-'));
try {
  const rounded = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, value.toFixed ? Number(value.toFixed(5)) : value]),
    );
  writeFileSync(join(folder, 'models.csv'), toCsv(richPanel(1, { units: UNITS, periods: PERIODS }).map(rounded)));
  writeFileSync(join(folder, 'tests.csv'), toCsv(drawRows(1, UNITS, PERIODS).map(rounded)));
  const slow = cases.filter((each) => {
    const seconds = time(folder, each);
    const isSlow = seconds > MOST_SECONDS || /^over/.test(seconds);
    console.log(isSlow ? 'SLOW' : '    ', each.name.padEnd(48), seconds.toFixed?.(2) ?? seconds);
    return isSlow;
  });
  console.log(`${slow.length} of ${cases.length} take over ${MOST_SECONDS} s.`);
} finally {
  rmSync(folder, { recursive: true });
}
