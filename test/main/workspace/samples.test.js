import { expect, test } from 'vitest';
import { firstProblem } from '../../../engine/analysis/running/run.ts';
import { SAMPLES } from '../../../main/workspace/samples.ts';
import { scratchFolder } from '../../support/scratch.js';
import { startWorkspace } from '../../support/workspace.js';

const scratch = scratchFolder();

test.each(SAMPLES.map(({ name }) => name))(
  '%s opens as a finished study, with code, a report and a project that gives it back',
  async (name) => {
    const session = startWorkspace(scratch('home'));
    const { analysis } = await session.call('openSample', { name, study: true });
    const { run } = await session.call('view', { analysis });
    expect(firstProblem(run)).toBeUndefined();
    const { blocks } = await session.call('report', { analysis });
    // A study that arranges its own report has what it asks for.
    if (analysis.report?.outline) expect(blocks.length).toBeGreaterThanOrEqual(analysis.report.outline.length);
    else expect(blocks).toContainEqual({ kind: 'heading', level: 1, text: 'References' });
    for (const { name: model } of analysis.models)
      expect(JSON.stringify(await session.call('code', { analysis, model }))).not.toMatch(/undefined|\[object/);
    session.target = scratch(`${name}.panelist`);
    await session.call('save', { analysis, elsewhere: true });
    const reopened = await session.call('view', { analysis: (await session.open(session.target)).analysis });
    expect(reopened.run.results).toEqual(run.results);
  },
);

test('a paper’s data alone has its files put together, and nothing else', async () => {
  const session = startWorkspace(scratch('home'));
  const { analysis } = await session.call('openSample', { name: 'Thesis', study: false });
  expect([analysis.steps.map(({ step }) => step), analysis.models]).toEqual([['append'], []]);
  expect((await session.call('view', { analysis })).run.results.data.shape.rows).toBe(3000);
});
