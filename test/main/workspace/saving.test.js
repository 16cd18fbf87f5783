// Saving beside other programs: a shared project file, a file that is held open, and the work of a program that has ended.
import { closeSync, openSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { describe, expect, test, vi } from 'vitest';
import { replaceFile } from '../../../main/workspace/atomic-write.ts';
import { findAbandoned } from '../../../main/workspace/work-folder.ts';
import { samplePath } from '../../support/analyse.js';
import { scratchFolder } from '../../support/scratch.js';
import { startWorkspace } from '../../support/workspace.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});

const scratch = scratchFolder();
const withFormula = (analysis, formula) => ({ ...analysis, models: [{ estimator: 'within', formula }] });

describe('two programs with one project file', () => {
  async function twoSessions(name) {
    const [one, other] = ['one', 'other'].map((home) => startWorkspace(scratch(home)));
    const analysis = { ...(await one.open(samplePath('Grunfeld'))).analysis, panel: { unit: 'firm', time: 'year' } };
    one.target = scratch(`${name}.panelist`);
    await one.call('save', { analysis, elsewhere: false });
    await other.open(one.target);
    const save = (session, formula, more) =>
      session.call('save', { analysis: withFormula(analysis, formula), elsewhere: false, ...more });
    const formulaIn = async (path) => (await startWorkspace(scratch('third')).open(path)).analysis.models[0].formula;
    return { one, other, save, formulaIn };
  }

  test('the second to save is told, and a copy keeps both', async () => {
    const { one, other, save, formulaIn } = await twoSessions('shared');
    await Promise.all([save(one, 'inv ~ year'), save(one, 'inv ~ value')]);
    await expect(save(other, 'inv ~ capital')).rejects.toMatchObject({ code: 'changed-on-disk' });
    other.target = scratch('copy.panelist');
    await save(other, 'inv ~ capital', { ifChanged: 'copy' });
    await save(other, 'inv ~ log(capital)');
    expect([await formulaIn(one.target), await formulaIn(other.target)]).toEqual(['inv ~ value', 'inv ~ log(capital)']);
  });

  test('it may overwrite, and then the first is told', async () => {
    const { one, other, save, formulaIn } = await twoSessions('contested');
    await save(one, 'inv ~ value');
    await save(other, 'inv ~ capital', { ifChanged: 'overwrite' });
    await expect(save(one, 'inv ~ year')).rejects.toMatchObject({ code: 'changed-on-disk' });
    expect(await formulaIn(one.target)).toBe('inv ~ capital');
  });

  test('a file that was only touched, as by a synchronising program, is no conflict', async () => {
    const { one, other, save } = await twoSessions('touched');
    writeFileSync(one.target, readFileSync(one.target));
    expect((await save(other, 'inv ~ capital')).name).toBe('touched.panelist');
  });
});

describe('a file that another program holds open, as Windows reports it', () => {
  const held = () => Promise.reject(Object.assign(new Error('operation not permitted'), { code: 'EPERM' }));

  function prepared(name) {
    mkdirSync(scratch(name));
    writeFileSync(scratch(name, 'table.xlsx'), 'old');
    const write = () => replaceFile(scratch(name, 'table.xlsx'), (path) => writeFile(path, 'new'));
    return { write, left: () => readdirSync(scratch(name)).map((file) => readFileSync(scratch(name, file), 'utf8')) };
  }

  test('is written once it is let go', async () => {
    const { write, left } = prepared('scanned');
    rename.mockImplementationOnce(held).mockImplementationOnce(held);
    await write();
    expect(left()).toEqual(['new']);
  });

  test.runIf(process.platform === 'win32')('is refused by Windows itself until it is closed', async () => {
    const { write, left } = prepared('locked');
    // libuv's flag for a file that no other handle may share, as Excel opens one.
    const handle = openSync(scratch('locked', 'table.xlsx'), 0x10000000);
    await expect(write()).rejects.toThrow(/may be open in another program/);
    setTimeout(() => closeSync(handle), 100);
    await write();
    expect(left()).toEqual(['new']);
  });

  test('is said to be open elsewhere, and stays whole', async () => {
    const { write, left } = prepared('held');
    await rename.withImplementation(held, () =>
      expect(write()).rejects.toThrow(/"table.xlsx": it may be open in another program/),
    );
    expect(left()).toEqual(['old']);
  });
});

test('unsaved work is offered once its program is silent, though its process id is in use again', async () => {
  const session = startWorkspace(scratch('restarted'));
  const { analysis } = await session.open(samplePath('Grunfeld'));
  await session.call('edit', { analysis: withFormula(analysis, 'inv ~ value') });
  const folders = scratch('restarted', 'open');
  expect(await findAbandoned(folders)).toEqual([]);

  const [id] = readdirSync(folders);
  const copy = scratch('restarted', 'open', 'earlier');
  mkdirSync(copy);
  for (const file of readdirSync(`${folders}/${id}`))
    writeFileSync(`${copy}/${file}`, readFileSync(`${folders}/${id}/${file}`));
  const minuteAgo = new Date(Date.now() - 60_000);
  for (const folder of [copy, `${folders}/${id}`]) utimesSync(`${folder}/owner.json`, minuteAgo, minuteAgo);
  // The running program's next beat takes its own folder off the list.
  await expect
    .poll(async () => (await findAbandoned(folders)).map((found) => found.id), { timeout: 60_000 })
    .toEqual(['earlier']);
});
