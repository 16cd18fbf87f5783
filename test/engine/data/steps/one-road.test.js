// Steps are the only way from file to panel: what is lowered to them, where they go, and those that rest on models.
import { describe, expect, test } from 'vitest';
import { EngineCache } from '../../../../engine/analysis/running/cache.ts';
import { catalogue } from '../../../../engine/analysis/requests/catalogue.ts';
import { readAnalysis } from '../../../../engine/analysis/document/lowering.ts';
import { proposeStep } from '../../../../engine/analysis/requests/step-proposals.ts';
import { viewOf } from '../../../../engine/analysis/requests/view.ts';
import { spliceSteps } from '../../../../renderer/state/step-edits.ts';
import { analyse, byTerm, expectClose, fit, loadAnalysis } from '../../../support/analyse.js';
import { toCsv } from '../../../support/csv.js';
import { cellsOf, fileBench } from '../../../support/files.js';
import { simulatePanel } from '../../../support/simulate.js';

const { put } = fileBench();
const panel = { unit: 'firm', time: 'year' };
const compute = (name, expression) => ({ step: 'compute', name, expression });
const wide = () => ({ file: put('firm,inv2001,inv2002\nA,1,2\nB,3,4', 'wide.csv'), reshape: { stubs: ['inv'] } });
const capital = () =>
  put('firm,year,capital\nA,2001,10\nA,2002,20\nA,2003,30\nB,2001,40\nB,2002,50\nB,2003,60', 'capital.csv');
const [LONG_2003, WIDE_2003] = ['firm,year,inv\nA,2003,5\nB,2003,6', 'firm,inv2003\nA,5\nB,6'];

async function cellsAfter(analysis) {
  const { runner } = await new EngineCache().load(readAnalysis(analysis), String);
  return cellsOf(runner.dataset.panel.table);
}

describe('the older fields', () => {
  test('become steps, in their order, and leave no trace', () => {
    const data = { ...wide(), append: { parts: [{}] }, join: [{ file: 'b.csv', on: ['firm'], reshape: {} }] };
    const analysis = readAnalysis({
      data,
      panel,
      steps: [{ step: 'keep', where: 'inv > 0' }],
      variables: { a: 'inv' },
    });
    expect(analysis.steps.map(({ step }) => step)).toEqual(['combine', 'reshape', 'join', 'keep', 'compute']);
    expect([Object.keys(analysis.data), analysis.variables]).toEqual([['file'], undefined]);
    expect(analysis.steps[2].steps).toEqual([{ step: 'reshape' }]);
    expect(readAnalysis(analysis)).toEqual(analysis);
  });

  test('variables see the rows and the lags of the final panel', async () => {
    const data = { file: put('firm,year,x\nA,1,1\nA,1,3\nA,2,8\n,2,100\nB,1,5\nB,2,5') };
    const variables = { squared: 'x^2', centre: 'mean(x)', before: 'lag(x)' };
    const steps = [{ step: 'index', unit: 'year' }];
    expect(await cellsAfter({ data, steps, panel: { ...panel, repeated: 'average' }, variables })).toMatchObject({
      squared: [4, 64, 25, 25],
      centre: [5, 5, 5, 5],
      before: [null, 2, null, 5],
    });
  });

  test('the file of an append step may have them too', async () => {
    const later = {
      file: put(WIDE_2003, '2003.csv'),
      reshape: { stubs: ['inv'] },
      join: [{ file: capital(), on: ['firm', 'year'] }],
    };
    expect(await cellsAfter({ data: wide(), panel, steps: [{ step: 'append', data: later }] })).toMatchObject({
      inv: [1, 2, 3, 4, 5, 6],
      capital: [null, null, null, null, 30, 60],
    });
  });
});

describe('an appended file', () => {
  async function appended(analysis, text) {
    const { step, position, reason } = await proposeStep(
      new EngineCache(),
      { analysis, kind: 'append', file: put(text, '2003.csv') },
      String,
    );
    spliceSteps({ catalogue: catalogue(), columns: [] }, analysis, { position, added: [step] });
    return { cells: await cellsAfter(analysis), reason };
  }

  test.each([LONG_2003, WIDE_2003])(
    'follows the reshaping, and precedes the join and what is computed: %j',
    async (text) => {
      const data = { ...wide(), join: [{ file: capital(), on: ['firm', 'year'] }] };
      const { cells, reason } = await appended(readAnalysis({ data, panel, variables: { before: 'lag(inv)' } }), text);
      expect(cells).toMatchObject({
        inv: [1, 2, 3, 4, 5, 6],
        capital: [10, 20, 40, 50, 30, 60],
        before: [null, 1, null, 3, 2, 4],
      });
      expect(reason).toContain('as step 2');
    },
  );

  test('follows the step that gave the columns its names', async () => {
    const steps = [{ step: 'rename', columns: { inv: 'investment' } }];
    const { cells, reason } = await appended(
      readAnalysis({ data: wide(), panel, steps }),
      LONG_2003.replace('inv', 'investment'),
    );
    expect([cells.investment, reason]).toEqual([[1, 2, 3, 4, 5, 6], undefined]);
  });

  test.each([
    [undefined, [1, null, null, 0]],
    [['0'], [1, null, -999, null]],
  ])('with the markers %j of its own', async (missing, x) => {
    const steps = [{ step: 'append', data: { file: put('firm,year,x\nA,2,-999\nB,2,0', 'later.csv'), missing } }];
    const data = { file: put('firm,year,x\nA,1,1\nB,1,-999'), missing: ['-999'] };
    expect((await cellsAfter({ data, panel, steps })).x).toEqual(x);
  });
});

describe('a model’s values', () => {
  const rows = simulatePanel(3);
  const first = { name: 'First', estimator: 'pooled', formula: 'y ~ x1' };
  const residuals = compute('e', 'residual("First")');

  test('come from its final sample, wherever their step stands', async () => {
    const later = [
      { step: 'drop', where: 't == 2' },
      compute('y', '2 * y'),
      { step: 'rename', columns: { e: 'left' } },
    ];
    const { runner } = await loadAnalysis(rows, {
      steps: [residuals, compute('twice', '2 * e'), ...later],
      models: [first],
    });
    const { x1: slope, '(Intercept)': constant } = byTerm(runner.model('First').result);
    const expected = rows.filter(({ t }) => t !== 2).map(({ y, x1 }) => 2 * y - constant - slope * x1);
    expectClose(runner.dataset.column('left').values, expected, 1e-9);
    expectClose(
      runner.dataset.column('twice').values,
      expected.map((e) => 2 * e),
      1e-9,
    );
  });

  test('can be recoded, and may replace a column', async () => {
    const steps = [
      compute('x2', 'ntile(x2 + residual("First"), 2)'),
      { step: 'recode', column: 'x2', values: { 1: 'low', 2: 'high' } },
    ];
    const { models } = await analyse(rows, { steps, models: [first, { estimator: 'pooled', formula: 'y ~ x2' }] });
    expect(byTerm(models[1])['x2=low']).toBeLessThan(0);
  });

  test.each([
    [[residuals, { step: 'keep', where: 'abs(e) < 2' }], first, /Step 2 \(keep\): The values of "e" .* a circle/],
    [[residuals], { ...first, formula: 'y ~ e' }, /Step 1 \(compute\).* in turn depends/],
  ])('make no circle', async (steps, model, message) => {
    await expect(fit(rows, model, { steps })).rejects.toThrow(message);
  });

  test('leave the other models standing while theirs cannot be fitted', async () => {
    const models = [
      { ...first, formula: 'y ~ nothing' },
      { ...first, name: 'Second' },
    ];
    const analysis = readAnalysis({
      data: { file: put(toCsv(rows)) },
      panel: { unit: 'id', time: 't' },
      steps: [residuals],
      models,
    });
    const { run, stepWords } = await viewOf(new EngineCache(), analysis, String);
    expect([run.results.models[1].stats.nobs, run.lateProblems[0].position]).toEqual([rows.length, 0]);
    expect(stepWords[0].effect).toBe('done after all other steps');
  });
});

test('a sum of many terms has its sentence and its title', async () => {
  const steps = [compute('long_score', Array(60).fill('x1').join(' + '))];
  const { data } = await analyse(simulatePanel(1), { steps });
  expect([data.steps[0].sentence.split('+').length, data.labels.long_score]).toEqual([60, 'long score']);
});

test('removing columns keeps the others, and what was made from them', async () => {
  const steps = [compute('double', '2 * inv'), { step: 'remove', columns: ['inv'] }];
  const cells = await cellsAfter({ data: { file: put(LONG_2003, 'long.csv') }, panel, steps });
  expect(Object.keys(cells)).toEqual(['firm', 'year', 'double']);
  expect(cells.double).toEqual([10, 12]);
});
