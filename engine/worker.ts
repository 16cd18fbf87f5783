// What a worker thread can be asked to do.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { scanStretches } from './data/read/text/stretches.ts';
import { useBuildIn } from './runtime/built-files.ts';
import { helpWithDraws } from './runtime/draws.ts';

const TASKS = {
  scanStretches,
  decodeParquetColumn: async (input: never) =>
    (await import('./data/read/binary/parquet-column.ts')).decodeParquetColumn(input),
  replicate: async (input: never) => (await import('./simulation/replicate.ts')).replicate(input),
  drawUnrelatedPanels: async (input: never) =>
    helpWithDraws((await import('./diagnostics/cointegration/bootstrap.ts')).drawUnrelatedPanels, input),
  drawResidualStatistics: async (input: never) =>
    helpWithDraws((await import('./diagnostics/time-series/unrelated-walks.ts')).drawResidualStatistics, input),
};

useBuildIn(dirname(fileURLToPath(import.meta.url)));
let earlier: Promise<unknown> = Promise.resolve();
parentPort?.on('message', ({ task, input }: { task: keyof typeof TASKS; input: never }) => {
  earlier = earlier.then(async () => parentPort?.postMessage(await TASKS[task](input)));
});
