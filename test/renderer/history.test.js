// The law of history: any sequence of edits gives the results of the same project built afresh.
import { expect, test } from 'vitest';
import { catalogue } from '../../engine/analysis/requests/catalogue.ts';
import { runAnalysis } from '../../engine/analysis/running/run.ts';
import { loadAnalysis } from '../support/analyse.js';
import { analysisOf, correctedRows, firstStudy } from '../support/intended-study.js';
import { REVISIONS } from '../support/revisions.js';
import { scratchFolder } from '../support/scratch.js';
import { seeded } from '../support/simulate.js';
import { startWindow } from '../support/window.js';

const scratch = scratchFolder();
const NEIGHBOURS = { from: 'group', group: 'village' };
const [EDITS, EDITS_BETWEEN_CHECKS] = [40, 5];

const numbersIn = (value) => JSON.stringify(value, (_, part) => (typeof part === 'string' ? undefined : part));

/** Every figure, and the titles of the tables' columns. Names differ, since the study built afresh has its own. */
function figuresOf({ results, tables, resolved }) {
  const orCode = (figures) => (result) => result.error?.code ?? figures(result);
  const estimates = (rows = []) => rows.map(({ estimate, stdError }) => [estimate, stdError]);
  const titles = ({ header }) => JSON.stringify(header).match(/Column \d+/g);
  const figures = {
    models: results.models.map(orCode((model) => [model.stats.nobs, estimates(model.coefficients)])),
    tests: results.tests.map(orCode((result) => [result.statistic, result.pValue, estimates(result.coefficients)])),
    summaries: results.summaries.map(orCode(({ details }) => details.map(({ rows }) => numbersIn(rows)))),
    tables: (resolved.tables.length > 0 ? tables : []).map(
      orCode(({ table }) => [titles(table), table.sections.flat().map(({ cells }) => cells.map(({ value }) => value))]),
    ),
  };
  return JSON.parse(JSON.stringify(figures));
}

async function expectAsAfresh(window, study, log) {
  const afresh = { ...analysisOf(study), neighbours: NEIGHBOURS, asByDefault: true };
  const { runner, source } = await loadAnalysis(correctedRows(study), afresh);
  expect(window.project.view.problem, log.join(', ')).toBeUndefined();
  expect(figuresOf(window.run), log.join(', ')).toEqual(figuresOf(runAnalysis(runner, source)));
}

async function started(seed) {
  const [window, study] = [startWindow(scratch), firstStudy(seed)];
  await window.openStudy(study.rows, { neighbours: NEIGHBOURS });
  return { window, study, random: seeded(seed) };
}

async function revise(seed) {
  const { window, random, study: first } = await started(seed);
  const [log, names] = [[], Object.keys(REVISIONS)];
  let study = first;
  for (let edit = 1; edit <= EDITS; edit++) {
    const name = edit <= 2 ? 'addModel' : random.pick(names);
    const [{ project, analysis }, revised] = [window, structuredClone(study)];
    if ((await REVISIONS[name](window, revised, random)) === false) continue;
    const sequel =
      project === window.project ? random.pick(['undo', 'undo and redo', 'reopen', ...Array(7)]) : undefined;
    log.push(sequel ? `${name} (${sequel})` : name);
    if (sequel?.startsWith('undo')) await window.do(() => project.undoTo(analysis));
    while (sequel === 'undo and redo' && project.canRedo) await window.do(() => project.redo());
    if (sequel === 'reopen') await window.saveAndReopen();
    if (sequel !== 'undo') study = revised;
    if (edit % EDITS_BETWEEN_CHECKS === 0) await expectAsAfresh(window, study, log);
  }
  await expectAsAfresh(window, study, log);
}

const seeds = (from, count) => Array.from({ length: count }, (_, i) => from + i);

test.each(seeds(1, 3))('a revised study equals the same one built afresh: seed %i', revise);
test.each(seeds(4, 9))('a revised study equals the same one built afresh: seed %i', { tags: ['sweep'] }, revise);

test('a step of any kind that is added, switched off and removed leaves no trace', async () => {
  const { window, study, random } = await started(0);
  for (const name of ['addModel', 'repeatModel', 'addOrRemoveTable', 'correct', 'makeOrEditVariable', 'changeModel'])
    await REVISIONS[name](window, study, random);
  const before = window.analysis;
  for (const kind of catalogue().steps) {
    await REVISIONS.tryAStep(window, study, random, kind);
    expect(window.analysis, kind.id).toEqual(before);
  }
  await expectAsAfresh(window, study, []);
});
