import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { changesSince } from '../../../engine/report/changes.ts';
import { replaceFile } from '../../../main/workspace/atomic-write.ts';
import { readProject } from '../../../main/workspace/project-file.ts';
import { PROJECT_VERSION } from '../../../main/workspace/project-format.ts';
import { byTerm, expectClose, samplePath } from '../../support/analyse.js';
import { scratchFolder } from '../../support/scratch.js';
import { seeded } from '../../support/simulate.js';
import { startWorkspace } from '../../support/workspace.js';

const scratch = scratchFolder();
const fixture = (version) =>
  fileURLToPath(new URL(`../../fixtures/projects/format-${version}.panelist`, import.meta.url));
const model = { estimator: 'within', formula: 'inv ~ value + capital', vcov: { type: 'cluster' } };
const withModel = ({ analysis }) => ({ ...analysis, panel: { unit: 'firm', time: 'year' }, models: [model] });
const entryOf = (path, name) => JSON.parse(strFromU8(unzipSync(readFileSync(path))[name]));

test('a project holds its data and every resolved option, and reopens with those that the user chose', async () => {
  const session = startWorkspace(scratch('home'));
  copyFileSync(samplePath('Grunfeld'), scratch('firms.csv'));
  const analysis = withModel(await session.open(scratch('firms.csv')));
  const before = await session.call('view', { analysis });
  session.target = scratch('study.panelist');
  await session.call('save', { analysis, elsewhere: false });
  rmSync(scratch('firms.csv'));

  const reopened = await session.open(scratch('study.panelist'));
  expect(reopened).toMatchObject({ name: 'study', unsaved: false });
  expect(reopened.analysis).toEqual(analysis);
  expect(entryOf(scratch('study.panelist'), 'project.json').analysis).toMatchObject({
    panel: { step: 1 },
    data: { delimiter: ',', decimal: '.' },
    models: [{ effects: 'unit', singletons: 'keep', vcov: { by: ['firm'], adjust: 'hansen' } }],
  });
  expect((await session.call('view', { analysis: reopened.analysis })).run.results).toEqual(before.run.results);
});

test.each(['mystudy', 'my.study', 'study.json'])('a project called %s is known by its content', async (name) => {
  const session = startWorkspace(scratch('home'));
  copyFileSync(fixture(1), scratch(name));
  const expected = (await session.open(fixture(1))).analysis;
  expect(await session.open(scratch(name))).toMatchObject({ name, analysis: expected, unsaved: false });
  const replayed = execFileSync(process.execPath, ['dist/cli.js', 'run', scratch(name), '--json']);
  expect(JSON.parse(replayed).models).toHaveLength(expected.models.length);
});

test('a changed file counts only once it is read again, and undo gets the old one back', async () => {
  const session = startWorkspace(scratch('home'));
  copyFileSync(samplePath('Grunfeld'), scratch('growing.csv'));
  const analysis = withModel(await session.open(scratch('growing.csv')));
  appendFileSync(scratch('growing.csv'), '1,1955,1500,5600,2300\n');
  const { file } = await session.call('reread', { file: analysis.data.file });
  const rowsOf = async (data) =>
    (await session.call('view', { analysis: { ...analysis, data } })).run.results.models[0].stats.nobs;
  expect([await rowsOf({ file }), await rowsOf(analysis.data)]).toEqual([201, 200]);
});

test.each(Array.from({ length: PROJECT_VERSION }, (_, i) => i + 1))(
  'a project of format %i opens whole',
  async (version) => {
    const session = startWorkspace(scratch('home'));
    const { analysis, savedNumbers } = await session.open(fixture(version));
    const { run } = await session.call('view', { analysis });
    const saved = entryOf(fixture(version), 'results.json');
    const figures = ({ models, tests }) => [
      models.map(({ coefficients }) => coefficients.map(({ estimate, stdError }) => [estimate, stdError])),
      tests.map(({ statistic }) => statistic),
    ];
    expectClose(figures(run.results), figures(saved));
    expect(changesSince(savedNumbers, run.results)).toBeUndefined();
    expect([...run.results.guides, ...run.results.summaries, ...run.tables].map((entry) => entry.error)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  },
);

test('a project from before the defaults changed is offered today’s, and may keep its own for good', async () => {
  const session = startWorkspace(scratch('home'));
  const { analysis } = await session.open(fixture(2));
  const { run } = await session.call('view', { analysis });
  const settled = async (way) => {
    const [models, tests] = [run.renewals.models, run.renewals.tests].map((all) => all.map((renewal) => renewal[way]));
    return (await session.call('view', { analysis: { ...analysis, models, tests } })).run;
  };
  const [kept, renewed] = [await settled('kept'), await settled('renewed')];
  expect(kept.results).toEqual(run.results);
  const adjustments = ({ resolved }) => [...new Set(resolved.models.map(({ vcov }) => vcov.adjust))];
  expect(adjustments(run)).not.toContain('hansen');
  expect(adjustments(renewed)).toContain('hansen');
  for (const { renewals } of [kept, renewed])
    expect([...renewals.models, ...renewals.tests].filter(Boolean)).toEqual([]);
});

test('a project that was reshaped, joined and derived in format 2 keeps its numbers, and names those that are mended', () => {
  const project = fixture('2-shaped');
  const { stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'run', project, '--json'], {
    encoding: 'utf8',
  });
  const [now, saved] = [JSON.parse(stdout), entryOf(project, 'results.json')];
  for (const place of [0, 1]) expectClose(byTerm(now.models[place]), byTerm(saved.models[place]));
  expect(now.data.steps.map(({ step }) => step)).toEqual(['reshape', 'join', 'compute', 'compute']);
  expect(stderr).toMatch(/other numbers .* for the model GMM\. /);
});

describe('a project that cannot be opened', () => {
  const entries = unzipSync(readFileSync(fixture(1)));
  const manifest = entryOf(fixture(1), 'project.json');
  const rezipped = (changes) => zipSync({ ...entries, ...changes });

  test.each([
    [
      'is from a newer version',
      rezipped({ 'project.json': strToU8(JSON.stringify({ format: 'panelist', version: 99 })) }),
      /newer version.*Update/,
    ],
    ['is cut short', readFileSync(fixture(1)).subarray(0, 2000), /damaged/],
    ['has altered data', rezipped({ [manifest.files[0].entry]: strToU8('firm,year\n1,2\n') }), /damaged/],
    ['is empty', new Uint8Array(), /damaged/],
  ])('%s: it is said, and the open work stays', async (_, bytes, message) => {
    const session = startWorkspace(scratch('home'));
    await session.call('openSample', { name: 'Wages' });
    writeFileSync(scratch('bad.panelist'), bytes);
    await expect(session.open(scratch('bad.panelist'))).rejects.toThrow(message);
    expect((await session.call('start')).document.name).toBe('Wages');
  });

  test('mutated bytes give the same analysis or a refusal', async () => {
    const random = seeded(5);
    const original = readFileSync(fixture(1));
    const read = (path) => readProject(path, 'mutant', () => scratch('unpacked'));
    const expected = await read(fixture(1));
    let refused = 0;
    for (let trial = 0; trial < 400; trial++) {
      const bytes = Buffer.from(original);
      // The manifest is at the start and the zip's directory at the end.
      const position = random.pick([
        random.integer(700),
        bytes.length - 1 - random.integer(300),
        random.integer(bytes.length),
      ]);
      bytes[position] ^= 1 << random.integer(8);
      writeFileSync(scratch('mutant'), bytes);
      const outcome = await read(scratch('mutant')).catch((error) => error);
      if (outcome instanceof Error)
        refused += Number(['damaged-project', 'limit'].includes(outcome.code) || expect.fail(outcome.message));
      else expect(outcome).toEqual(expected);
    }
    expect(refused).toBeGreaterThan(100);
  });
});

test('a full disk leaves the previous file whole, and nothing beside it', async () => {
  writeFileSync(scratch('kept.txt'), 'before');
  const filling = replaceFile(scratch('kept.txt'), async (temporary) => {
    await writeFile(temporary, 'half');
    // What a kill at this moment would leave.
    expect(readFileSync(scratch('kept.txt'), 'utf8')).toBe('before');
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  await expect(filling).rejects.toThrow(/kept.txt.*disk is full/);
  expect(readFileSync(scratch('kept.txt'), 'utf8')).toBe('before');
  expect(readdirSync(scratch()).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
