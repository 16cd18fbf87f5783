// Projects of format 2 in the states that its release left them in.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { toCsv } from '../../support/csv.js';
import { scratchFolder } from '../../support/scratch.js';
import { simulatePanel } from '../../support/simulate.js';
import { startWorkspace } from '../../support/workspace.js';

const scratch = scratchFolder();
const ROWS = simulatePanel(1, { units: 12, periods: 5 }).map((row) => ({
  ...row,
  size: row.id % 2 ? 'large' : 'small',
}));
const DETECTED = { encoding: 'utf-8', delimiter: ',', decimal: '.', headerRow: 1 };
const FE = { name: 'FE', estimator: 'within', formula: 'y ~ x1', effects: 'unit', trend: false, singletons: 'keep' };

async function opened(study, text = toCsv(ROWS)) {
  const analysis = { data: { file: 'rows.csv', ...DETECTED }, panel: { unit: 'id', time: 't', step: 1 }, ...study };
  const files = [{ file: 'rows.csv', entry: 'data/1', sha256: createHash('sha256').update(text).digest('hex') }];
  const manifest = JSON.stringify({ format: 'panelist', version: 2, analysis, files });
  writeFileSync(scratch('old.panelist'), zipSync({ 'project.json': strToU8(manifest), 'data/1': strToU8(text) }));
  const session = startWorkspace(scratch('home'));
  const document = await session.open(scratch('old.panelist'));
  expect(document.unsaved).toBe(false);
  return { ...document, session, view: await session.call('view', { analysis: document.analysis }) };
}

test('2,001 corrections open as one step, in which the last of each cell holds', async () => {
  const edit = (where, column, value) => ({ step: 'edit', where, column, value });
  const run = Array.from({ length: 2001 }, (_, i) => edit({ id: 1 + (i % 12), t: 1 }, 'y', i));
  const ofKeys = [edit({ id: 1, t: 5 }, 't', 6), edit({ id: 1, t: 6 }, 'y', -1)];
  const { analysis, session } = await opened({ steps: [...run, ...ofKeys] });
  expect(analysis.steps.map(({ cells }) => cells.length)).toEqual([13, 1]);
  const { rows } = await session.call('page', { analysis, firstRow: 0, rowCount: 6, columns: ['y'] });
  expect([0, 4, 5].map((row) => Number(rows[row].cells[0].text))).toEqual([1992, -1, 1993]);
});

test('a column whose group was recoded is back, with its place and title', async () => {
  const { view } = await opened({
    steps: [{ step: 'recode', column: 'size', values: { large: 'Large firms' } }],
    models: [{ ...FE, repeat: { by: 'size' } }],
    tables: [{ models: ['FE: large', 'FE: small'], titles: { 'FE: large': 'Big firms' } }],
  });
  const [{ models, table }] = view.run.tables;
  expect(models).toEqual(['FE: Large firms', 'FE: small']);
  expect(JSON.stringify(table.header)).toContain('Big firms');
});

test('the columns of a robustness table keep their numbers, and follow their base from now on', async () => {
  const trends = { ...FE, name: 'Trends', absorb: ['id', 'id[t]'], singletons: 'drop' };
  const tables = [{ models: ['FE'] }, { caption: 'Robustness checks', commonSample: true, models: ['FE', 'Trends'] }];
  const { analysis } = await opened({ models: [{ ...FE, formula: 'y ~ x1 + x2' }, trends], tables });
  expect(analysis.models[1]).toMatchObject(trends);
  expect(analysis.models[1].variation).toEqual({
    of: 'FE',
    drop: ['x2'],
    addEffects: ['id[t]'],
    set: { singletons: 'drop' },
  });
});

test('what was only detected is forgotten, and what was chosen stays', async () => {
  const [header, ...lines] = toCsv(ROWS).split('\n');
  const data = { file: 'rows.csv', ...DETECTED, headerRow: 2 };
  const text = [header.replaceAll('","', '_","'), header, ...lines].join('\n');
  const { analysis } = await opened({ data, panel: { unit: 'id', time: 't', step: 0.5 } }, text);
  expect([analysis.data, analysis.panel.step]).toEqual([{ file: 'rows.csv', headerRow: 2 }, 0.5]);
  const plain = (await opened({})).analysis;
  expect([plain.data, plain.panel.step]).toEqual([{ file: 'rows.csv' }, undefined]);
});
