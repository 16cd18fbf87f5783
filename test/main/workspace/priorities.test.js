// Work that would take minutes stands beside a quick model, so whatever is answered has not waited for it.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { startWorkspace } from '../../support/workspace.js';

const scratch = scratchFolder();
const formula = 'log(gsp) ~ log(emp)';
const models = [
  { name: 'Quick', estimator: 'within', formula },
  { name: 'Other', estimator: 'cce', formula },
];
const endless = { test: 'cointegration', model: 'Other', replications: 9999 };
const lab = { units: [2000], periods: 50, replications: 10_000, models: [{ estimator: 'random' }] };

async function open(more) {
  const session = startWorkspace(scratch('home'));
  const opened = await session.call('openSample', { name: 'Produc' });
  const analysis = { ...opened.analysis, models, tables: [{ models: ['Quick'] }, { models: ['Other'] }], ...more };
  await session.call('edit', { analysis });
  return { session, analysis };
}

test('a view waits for its focus alone, and draws no table that lacks a test', async () => {
  const { session, analysis } = await open({ tests: [endless], simulations: [lab] });
  const { run } = await session.call('view', { analysis, focus: { part: 'tables', index: 0 } });
  expect(run.results.models[0].stats.nobs).toBe(816);
  expect(run.pending.filter(({ part }) => part !== 'models')).toEqual([
    { part: 'tests', index: 0 },
    { part: 'simulations', index: 0 },
    { part: 'tables', index: 1 },
  ]);
  expect(run.tables.map(({ error }) => error?.code)).toEqual([undefined, 'pending']);
  await session.call('close', {});
});

test('the grid, an export and a save go before long work', async () => {
  const { session, analysis } = await open({ simulations: [lab] });
  const background = () =>
    session
      .call('view', { analysis, focus: { part: 'simulations', index: 0 }, isBackground: true })
      .catch(({ code }) => code);

  const first = background();
  expect(await session.call('columns', { analysis })).toHaveLength(11);
  expect(await first).toBe('superseded');

  const second = background();
  session.target = scratch('table.csv');
  await session.call('export', { analysis, excerpt: { part: 'tables', index: 0 }, format: 'csv', name: 'table' });
  expect(readFileSync(scratch('table.csv'), 'utf8')).toContain('Observations');
  expect(await second).toBe('superseded');

  session.target = scratch('busy.panelist');
  await session.call('save', { analysis, elsewhere: false });
  expect(existsSync(scratch('busy.panelist'))).toBe(true);
  const { run } = await session.call('view', { analysis, focus: { part: 'models', index: 1 } });
  expect(run.results.models[1].stats.nobs).toBe(816);
  await session.call('close', {});
});

test('an exported table has the tests of its models, though no view has asked for them', async () => {
  const { session, analysis } = await open({ tests: [{ test: 'f-effects' }], tables: [{}] });
  session.target = scratch('tested.csv');
  await session.call('export', { analysis, excerpt: { part: 'tables', index: 0 }, format: 'csv', name: 'table' });
  expect(readFileSync(scratch('tested.csv'), 'utf8')).toContain('F test for fixed effects');
});

test('a project opens with the results that it was saved with', async () => {
  const { session, analysis } = await open();
  const view = await session.call('view', { analysis });
  session.target = scratch('stored.panelist');
  await session.call('save', { analysis, elsewhere: false });
  expect((await session.open(scratch('stored.panelist'))).stored.run.results).toEqual(view.run.results);
});
