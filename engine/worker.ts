// What a worker thread can be asked to do.
import { parentPort } from 'node:worker_threads';
import { scanStretches } from './data/read/text/stretches.ts';

const TASKS = {
  scanStretches,
  decodeParquetColumn: async (input: never) =>
    (await import('./data/read/binary/parquet-column.ts')).decodeParquetColumn(input),
};

parentPort?.on('message', async ({ task, input }: { task: keyof typeof TASKS; input: never }) => {
  parentPort?.postMessage(await TASKS[task](input));
});
