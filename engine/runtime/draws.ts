// Shares the draws of a bootstrap among the threads, without giving way to the event loop, since tests run in one go.
// A draw depends only on its number and is stored at its number, so the count of threads does not matter.
import { reportProgress } from '../base/progress.ts';
import { spareThreads, startThread, type DrawTask, type Thread } from './threads.ts';

/** Other threads are called once the work has taken this long, if at least as much again as the second is left. */
const [TRIAL_MS, WORTH_SHARING_MS] = [40, 250];

/** From an input that can be sent to a thread, the function that gives the numbers of one draw. */
export type Drawer<Input> = (input: Input) => (draw: number) => ArrayLike<number>;

/** In memory that the threads share. */
interface Board {
  /** The first draw that nobody has taken. */
  next: Int32Array;
  isDone: Int32Array;
  results: Float64Array;
}

export interface Draws<Input> {
  /** The task in worker.ts that has the same `drawer`. */
  task: DrawTask;
  drawer: Drawer<Input>;
  input: Input;
  count: number;
  /** The numbers in one draw. */
  width: number;
  stage: string;
}

function store({ isDone, results }: Board, draw: number, numbers: ArrayLike<number>): void {
  results.set(numbers, draw * numbers.length);
  Atomics.store(isDone, draw, 1);
}

/** A worker's part: it takes draws until none is left. */
export function helpWithDraws<Input>(drawer: Drawer<Input>, { input, board }: { input: Input; board: Board }): void {
  const compute = drawer(input);
  for (let draw; (draw = Atomics.add(board.next, 0, 1)) < board.isDone.length;) store(board, draw, compute(draw));
}

/** The numbers of all draws, one draw after another. */
export function runDraws<Input>({ task, drawer, input, count, width, stage }: Draws<Input>): Float64Array {
  const board: Board = {
    next: new Int32Array(new SharedArrayBuffer(4)),
    isDone: new Int32Array(new SharedArrayBuffer(4 * count)),
    results: new Float64Array(new SharedArrayBuffer(8 * count * width)),
  };
  const compute = drawer(input);
  const started = performance.now();
  let helpers: Thread[] | undefined;
  try {
    for (let draw; (draw = Atomics.add(board.next, 0, 1)) < count;) {
      reportProgress(stage, draw / count);
      const elapsed = performance.now() - started;
      if (!helpers && elapsed > TRIAL_MS && (elapsed * (count - draw)) / draw > WORTH_SHARING_MS) {
        helpers = Array.from({ length: spareThreads() }, startThread).filter((thread) => thread !== undefined);
        for (const helper of helpers) helper.run(task, { input, board }).catch(() => undefined);
      }
      store(board, draw, compute(draw));
    }
    // A draw that a helper has not finished is made again here. So nobody waits, and a helper's failure shows as this thread's.
    for (let draw = 0; draw < count; draw++) if (!Atomics.load(board.isDone, draw)) store(board, draw, compute(draw));
    return board.results.slice();
  } finally {
    for (const helper of helpers ?? []) void helper.stop();
  }
}
