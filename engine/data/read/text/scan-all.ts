// Scans all data rows, with as many threads as pay.
import { reportProgress } from '../../../base/progress.ts';
import { keepThreadsWarm, warmThreads } from '../../../runtime/threads.ts';
import { storedValues } from '../../table.ts';
import { enforceTableLimits } from '../bytes.ts';
import { scanRows, type Scan, type ScanJob } from './scan.ts';
import { cutStretches, mergeScans, scanStretches, STRETCH_BYTES } from './stretches.ts';

/** A thread takes about as long to start as this many stretches take to scan. */
const STRETCHES_A_THREAD = 4;
const BYTES_A_THREAD = 2 ** 20;
const NO_MORE_STRETCHES = 2 ** 30;

export async function scanAll(
  request: Omit<ScanJob, 'numbers'>,
  width: number,
  name: string,
): Promise<{ job: ScanJob; scan: Scan }> {
  const { bytes, from, to } = request;
  const wanted = 'descriptor' in bytes ? Math.floor((to - from) / STRETCH_BYTES / STRETCHES_A_THREAD) : 0;
  // They start up while the lines are counted.
  // The fits of a file of some size will want them too.
  const threads = warmThreads(Math.floor((to - from) / BYTES_A_THREAD)).slice(0, wanted);
  const next = new Int32Array(new SharedArrayBuffer(4));
  let helped: Promise<[number, Scan][]>[] = [];
  keepThreadsWarm(true);
  try {
    const stretches = cutStretches(bytes, from);
    const capacity = stretches.reduce((total, { lines }) => total + lines, 0);
    enforceTableLimits(capacity, width, `"${name}"`);
    const job = { ...request, numbers: Array.from({ length: width }, () => storedValues(capacity)) };
    const queue = { job, stretches, next };
    const onProgress = (fraction: number): void => reportProgress(`Reading ${name}`, fraction);
    helped = threads.map((thread) => thread.run<[number, Scan][]>('scanStretches', queue));
    const done = [scanStretches(queue, onProgress), ...(await Promise.all(helped))];
    const scans = done
      .flat()
      .sort(([a], [b]) => a - b)
      .map(([, scan]) => scan);
    // A cut may have fallen inside a quoted field. Only a scan from the start can tell.
    const isCutWrongly = scans.some(({ openQuoteLine }) => openQuoteLine !== undefined);
    return { job, scan: isCutWrongly ? scanRows(job, onProgress) : mergeScans(queue, scans) };
  } finally {
    // After a fault, no thread may go on reading from a file that is about to be closed.
    Atomics.store(next, 0, NO_MORE_STRETCHES);
    await Promise.allSettled(helped);
    keepThreadsWarm();
  }
}
