// Methods word their findings with titles. No column's name may reach a reader where it has a label.
import { expect, test } from 'vitest';
import { readAnalysis } from '../../../engine/analysis/document/lowering.ts';
import { carryRenaming } from '../../../engine/analysis/document/renaming.ts';
import { figuresOf } from '../../../engine/analysis/exporting/figures.ts';
import { reportOf } from '../../../engine/analysis/exporting/report.ts';
import { catalogue } from '../../../engine/analysis/requests/catalogue.ts';
import { firstProblem, runAnalysis } from '../../../engine/analysis/running/run.ts';
import { loadAnalysis } from '../../support/analyse.js';
import { CASES, PANELS } from '../../support/every-method.js';

const MARK = 'raw_';
const [UNITS, PERIODS] = [60, 20];
const ROWS = Object.fromEntries(Object.entries(PANELS).map(([file, rowsOf]) => [file, rowsOf(UNITS, PERIODS)]));

const model = (name, options) => ({
  name,
  file: 'models.csv',
  analysis: { models: [{ formula: 'y ~ x1 + x2', ...options }] },
});
const ofModel = (name, options, tests) => ({ ...model(name), analysis: { ...model(name, options).analysis, tests } });
const described = (options) => ({
  name: JSON.stringify(options),
  file: 'models.csv',
  analysis: { summaries: [options] },
});
const guide = (options) => ({ name: JSON.stringify(options), file: 'models.csv', analysis: { guides: [options] } });

/** Options that bring further sentences, tables and figures. */
const FURTHER = [
  model('recovered effects', { estimator: 'within', effects: 'twoway', fixedEffects: 'level' }),
  model('marginal effects', { estimator: 'logit', formula: 'yes ~ x1 + kind', marginalEffects: true }),
  model('an event study', {
    estimator: 'did',
    formula: 'y ~ 1',
    treatment: 'treated',
    aggregate: 'event',
    window: [-3, 3],
  }),
  model('ARDL by units', { estimator: 'ardl' }),
  ofModel(
    'two endogenous regressors',
    { estimator: 'within', endogenous: ['x1', 'x2'], instruments: ['z1', 'z2', 'other'] },
    [{ test: 'first-stage' }],
  ),
  ofModel('an interaction', { estimator: 'within', formula: 'y ~ x1 * x2 + kind + z', effects: 'twoway' }, [
    { test: 'margins', effect: 'x1', across: 'x2' },
    { test: 'influence', term: 'x1', by: 'village' },
    { test: 'group-difference', term: 'x1', by: 'group' },
    { test: 'wald', restrictions: ['x1 = x2'] },
    { test: 'breusch-pagan' },
    { test: 'cross-sectional-dependence', groups: 'group' },
  ]),
  described({ summary: 'by-group', by: 'kind', variables: ['y'] }),
  described({ summary: 'box-plots', by: 'kind' }),
  guide({ formula: 'y ~ x1 + x2 + z + I(2 * x1)' }),
  guide({ formula: 'y ~ x1', question: 'long-run' }),
];

function marked({ name, file, analysis }) {
  const draft = readAnalysis({ data: { file }, panel: { unit: 'id', time: 't' }, ...analysis });
  const columns = [...Object.keys(ROWS[file][0]), ...Object.keys(analysis.variables ?? {})];
  carryRenaming(draft, 0, Object.fromEntries(columns.map((name) => [name, MARK + name])), catalogue(), columns);
  // It has a coefficient for each pair of periods, and needs more units than that.
  const drawn = name === 'test chamberlain' ? PANELS[file](200, 3) : ROWS[file];
  const rows = drawn.map((row) => Object.fromEntries(Object.entries(row).map(([name, cell]) => [MARK + name, cell])));
  const labels = Object.fromEntries(columns.map((name) => [MARK + name, `Title of ${name}`]));
  return loadAnalysis(rows, { ...draft, data: {}, labels });
}

/** The fields by which programs know a thing. */
const KEYS = ['id', 'key', 'term', 'terms', 'exact'];

/** Each text that has a column's name, after the path to it. */
function namesIn(value, path = '') {
  if (typeof value === 'string') return value.includes(MARK) ? [`${path}: ${value}`] : [];
  return Object.entries(value ?? {}).flatMap(([key, part]) =>
    KEYS.includes(key) ? [] : namesIn(part, `${path}.${key}`),
  );
}

test.each([...CASES, ...FURTHER])('$name', { tags: ['sweep'] }, async (each) => {
  const { runner, source } = await marked(each);
  const run = runAnalysis(runner, source);
  expect(firstProblem(run)).toBeUndefined();
  const { models, tests, summaries, guides } = run.results;
  const shown = [
    models.map(({ details, readings }) => [details, readings]),
    tests.map(({ hypothesis, conclusion, warnings, form, details }) => [
      hypothesis,
      conclusion,
      warnings,
      form,
      details,
    ]),
    summaries.map(({ details, warnings }) => [details, warnings]),
    guides.map(({ details }) => details),
    Object.entries({ models, tests, summaries }).map(([part, all]) =>
      all.map((_, index) => figuresOf(runner, run, { part, index })),
    ),
    reportOf(runner, run, true),
  ];
  expect(namesIn(shown)).toEqual([]);
});
