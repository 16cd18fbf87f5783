export interface Progress {
  stage: string;
  /** From 0 to 1, where the length of the work is known. */
  fraction?: number;
}

let listener: ((progress: Progress) => void) | undefined;

export function listenToProgress(next: typeof listener): void {
  listener = next;
}

/** Long loops call this now and then. The engine does one request at a time, so one listener is enough. */
export function reportProgress(stage: string, fraction?: number): void {
  checkpoint();
  listener?.({ stage, fraction });
}

/** For a step of a longer job that reports its own progress. */
export function withoutProgress<T>(work: () => T): T {
  const outer = listener;
  listener = undefined;
  try {
    return work();
  } finally {
    listener = outer;
  }
}

/** Ends work that nobody waits for any longer. Nothing may catch it but the request itself. */
export class Superseded extends Error {}

let isSuperseded: (() => boolean) | undefined;

/** Runs `work`, which is given up at the first checkpoint after `test` comes to hold. */
export function unlessSuperseded<T>(test: () => boolean, work: () => T): T {
  isSuperseded = test;
  try {
    return work();
  } finally {
    isSuperseded = undefined;
  }
}

export function checkpoint(): void {
  if (isSuperseded?.()) throw new Superseded();
}

/** Nothing, if `work` reaches a checkpoint after the `deadline` of `performance.now()`. Looking up what is known reaches none. */
export function ifDoneBy<T>(deadline: number, work: () => T): T | undefined {
  const outer = isSuperseded;
  isSuperseded = () => performance.now() > deadline || Boolean(outer?.());
  try {
    return work();
  } catch (error) {
    if (error instanceof Superseded && !outer?.()) return undefined;
    throw error;
  } finally {
    isSuperseded = outer;
  }
}
