// Shares a simulation's draws out among the threads. Each is stored at its own number, so their count does not matter.
import { setImmediate as otherEvents } from 'node:timers/promises';
import { reportProgress, Superseded } from '../base/progress.ts';
import { spareThreads, startThread } from '../runtime/threads.ts';
import { sizesOf, type Simulation } from './options.ts';
import { fitterOf, replicate, type Batch, type Replication } from './replicate.ts';

const ROWS_A_BATCH = 10_000;
/** A thread takes about as long to start as these rows take to fit. */
const FEWEST_SHARED_ROWS = 400_000;

/** The batches of a simulation that was interrupted, with which it goes on. */
let unfinished: { key: string; results: Replication[][] } | undefined;

/** For each size, its replications. */
export async function runSimulation(simulation: Simulation, isSuperseded = () => false): Promise<Replication[][]> {
  const { replications, models } = simulation;
  for (const model of models) fitterOf(simulation, model);
  const sizes = sizesOf(simulation);
  const batches = sizes.flatMap((size) => {
    const length = Math.ceil(ROWS_A_BATCH / (size.units * size.periods + 500));
    return Array.from({ length: Math.ceil(replications / length) }, (_, j): Batch => ({
      simulation,
      size,
      from: j * length,
      to: Math.min(replications, (j + 1) * length),
    }));
  });
  const threads = Array.from(
    { length: batches.length * ROWS_A_BATCH < FEWEST_SHARED_ROWS ? 0 : spareThreads() },
    startThread,
  ).filter((thread) => thread !== undefined);
  const key = JSON.stringify(simulation);
  if (unfinished?.key !== key) unfinished = { key, results: [] };
  const { results } = unfinished;
  let [next, done] = [0, 0];
  async function work(run: (batch: Batch) => Promise<Replication[]>): Promise<void> {
    while (next < batches.length) {
      if (isSuperseded()) throw new Superseded();
      const own = next++;
      results[own] ??= await run(batches[own]);
      reportProgress('Simulating', ++done / batches.length);
    }
  }
  try {
    // Each thread has a second batch waiting, since this one is deaf while it computes.
    await Promise.all([
      ...[...threads, ...threads].map((thread) => work((batch) => thread.run('replicate', batch))),
      work((batch) => otherEvents().then(() => replicate(batch))),
    ]);
  } finally {
    next = batches.length;
    await Promise.all(threads.map((thread) => thread.stop()));
  }
  unfinished = undefined;
  return sizes.map((size) => results.filter((_, j) => batches[j].size === size).flat());
}
