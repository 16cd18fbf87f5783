import { expect, test } from 'vitest';
import { EngineHost } from '../../../main/workspace/engine-host.ts';
import { scratchFolder } from '../../support/scratch.js';
import { startWorkspace } from '../../support/workspace.js';

const scratch = scratchFolder();

function hostWithFakes() {
  const [processes, events] = [[], []];
  const spawn = (listeners) => {
    const process = {
      ...listeners,
      received: [],
      send: ({ method }) => process.received.push(method),
      kill: () => (process.killed = true),
    };
    processes.push(process);
    return process;
  };
  return { processes, events, host: new EngineHost(spawn, ({ type }) => events.push(type)) };
}

test('a request that outlives its engine is repeated once', async () => {
  const { host, processes, events } = hostWithFakes();
  const [first, second] = [host.ask('view', {}, {}), host.ask('page', {}, {})];
  processes[0].exit();
  processes[1].exit();
  await expect(first).rejects.toThrow(/stopped twice.*analysis is intact/);
  processes[2].message({ answer: 'cells' });
  expect(await second).toBe('cells');
  expect(processes.map(({ received }) => received)).toEqual([['view'], ['view'], ['page']]);
  expect(events).toEqual(['engine-restarted']);
});

test('stopping kills the engine, and its late answer goes to nobody', async () => {
  const { host, processes } = hostWithFakes();
  const stopped = host.ask('view', {}, {});
  host.stop();
  await expect(stopped).rejects.toMatchObject({ code: 'cancelled' });
  const next = host.ask('view', {}, {});
  processes[0].message({ answer: 'late' });
  processes[0].exit();
  processes[1].message({ answer: 'fresh' });
  expect([await next, processes[0].killed, processes.length]).toEqual(['fresh', true, 2]);
});

test('a view is given up once its analysis has changed, and the engine lives on', async () => {
  const session = startWorkspace(scratch('superseded'));
  const { analysis } = await session.call('openSample', { name: 'Wages' });
  const slow = Array.from({ length: 400 }, (_, i) => ({
    estimator: 'random',
    method: 'ml',
    serial: 'ar1',
    formula: `lwage ~ I(wks + ${i})`,
  }));
  const pending = session.call('view', { analysis: { ...analysis, models: slow } });
  await session.call('edit', { analysis });
  await expect(pending).rejects.toMatchObject({ code: 'superseded' });
  expect((await session.call('view', { analysis })).run.results.data.shape.units).toBe(595);
  expect(session.events.map(({ type }) => type)).not.toContain('engine-restarted');
});
