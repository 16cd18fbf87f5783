import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { builtFile } from './built-files.ts';

const MOST_THREADS = 8;

export type DrawTask = 'drawUnrelatedPanels' | 'drawResidualStatistics';
type Task = 'scanStretches' | 'decodeParquetColumn' | 'replicate' | DrawTask;

export interface Thread {
  /** Runs one of the tasks in worker.ts, after those that it was given before. */
  run<Answer>(task: Task, input: unknown): Promise<Answer>;
  stop(): Promise<unknown>;
}

/** Nothing, where there is no build. */
export function startThread(): Thread | undefined {
  const script = builtFile('worker.js');
  if (!script) return undefined;
  const worker = new Worker(script, { execArgv: [] });
  const failure = new Promise<never>((_, reject) => worker.on('error', reject));
  failure.catch(() => undefined);
  const waiting: ((answer: never) => void)[] = [];
  worker.on('message', (answer) => waiting.shift()?.(answer as never));
  return {
    run<Answer>(task: string, input: unknown) {
      worker.postMessage({ task, input });
      return Promise.race([new Promise<Answer>((resolve) => waiting.push(resolve)), failure]);
    },
    stop: () => worker.terminate(),
  };
}

/** Threads that can work beside the main one. PANELIST_THREADS sets the number in all. */
export function spareThreads(): number {
  return Math.max(1, Math.min(MOST_THREADS, Number(process.env.PANELIST_THREADS) || availableParallelism())) - 1;
}
