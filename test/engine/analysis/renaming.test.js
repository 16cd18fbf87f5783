import { expect, test } from 'vitest';
import { catalogue } from '../../../engine/analysis/requests/catalogue.ts';
import { readAnalysis } from '../../../engine/analysis/document/lowering.ts';
import { carryRenaming } from '../../../engine/analysis/document/renaming.ts';
import { firstProblem, runAnalysis } from '../../../engine/analysis/running/run.ts';
import { loadAnalysis } from '../../support/analyse.js';
import { richPanel, WORKING_MODELS } from '../../support/catalogue.js';

const ROWS = richPanel(3, { units: 48, periods: 16 });
const NAMES = Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, `The ${name}’s share (%)`]));

/** Every estimate and statistic, and the shape of each table. */
async function numbersOf({ data, ...analysis }) {
  const { runner, source } = await loadAnalysis(ROWS, analysis);
  const run = runAnalysis(runner, source);
  expect(firstProblem(run)).toBeUndefined();
  const { models, tests, summaries } = run.results;
  return [
    models.map(({ coefficients }) => coefficients.map(({ estimate, stdError }) => [estimate, stdError])),
    tests.map(({ statistic, coefficients }) => [statistic, coefficients?.map(({ estimate }) => estimate)]),
    summaries.map(({ details }) => details[0].rows.flat().filter(Number.isFinite)),
    run.tables.map(({ table }) => table.sections.flat().map(({ cells }) => cells.map(({ value }) => value))),
  ];
}

async function expectSameAfterRenaming(study) {
  const analysis = readAnalysis({ data: { file: 'rows.csv' }, panel: { unit: 'id', time: 't' }, ...study });
  const renamed = structuredClone(analysis);
  renamed.steps = [{ step: 'rename', columns: NAMES }, ...(renamed.steps ?? [])];
  carryRenaming(renamed, 1, NAMES, catalogue(), Object.keys(NAMES));
  expect(await numbersOf(JSON.parse(JSON.stringify(renamed)))).toEqual(await numbersOf(analysis));
}

test('every estimator follows a renaming of all columns', () =>
  expectSameAfterRenaming({ models: WORKING_MODELS, neighbours: { from: 'group', group: 'village' } }));

test('so do steps, shared controls, copies, tests, descriptions and tables', () =>
  expectSameAfterRenaming({
    steps: [
      { step: 'edit', where: { id: 1, t: 2 }, column: 'x1', value: 3 },
      { step: 'compute', name: 'ratio', expression: 'x1 / w' },
      { step: 'drop', where: 'kind == "c" & t == 1' },
    ],
    variables: { earlier: 'lag(z1)' },
    filter: 't > 2',
    controlSets: { Usual: ['log(w)', 'earlier'] },
    models: [
      {
        name: 'FE',
        estimator: 'within',
        formula: 'y ~ x1 * x2 + factor(kind, "b")',
        absorb: ['id', 'group^t'],
        controlSets: ['Usual'],
        repeat: { by: 'treated', outcomes: ['count'], blocks: [['ratio', 'z2']] },
        vcov: { type: 'cluster', by: ['id'] },
      },
      {
        name: 'Near',
        estimator: 'pooled',
        formula: 'y ~ x1',
        vcov: { type: 'conley', x: 'z1', y: 'z2', distance: 0.3 },
      },
    ],
    tests: [
      { test: 'margins', effect: 'x1', at: { x2: [0, 1] } },
      { test: 'wald', restrictions: ['x1 = 2 * x2', '`kind=a` = 0'] },
      { test: 'influence', term: 'x2', by: 'village' },
      { test: 'specification-curve', model: 'Near', controls: ['log(w)'], effects: ['t'], samples: ['x2 > 0'] },
      { test: 'vif', model: 'FE: count' },
    ],
    summaries: [{ summary: 'statistics', variables: ['x1', 'log(w)'], model: 'FE: treated = 0' }],
    tables: [{ models: ['FE: count', 'FE: treated = 0'], order: ['x1:x2'], hide: ['log(w)', 'kind=*'] }],
  }));
