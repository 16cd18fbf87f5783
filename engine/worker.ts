// What a worker thread can be asked to do.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { scanStretches } from './data/read/text/stretches.ts';
import { useBuildIn } from './runtime/built-files.ts';

const TASKS = {
  scanStretches,
  decodeParquetColumn: async (input: never) =>
    (await import('./data/read/binary/parquet-column.ts')).decodeParquetColumn(input),
  replicate: async (input: never) => (await import('./simulation/replicate.ts')).replicate(input),
};

useBuildIn(dirname(fileURLToPath(import.meta.url)));
let earlier: Promise<unknown> = Promise.resolve();
parentPort?.on('message', ({ task, input }: { task: keyof typeof TASKS; input: never }) => {
  earlier = earlier.then(async () => parentPort?.postMessage(await TASKS[task](input)));
});
