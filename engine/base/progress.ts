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
  listener?.({ stage, fraction });
}
