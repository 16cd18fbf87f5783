// The order in which the entries of an analysis are computed.
import { ifDoneBy } from '../../base/progress.ts';
import { toProblem } from '../../base/refusal.ts';
import type { Failure } from '../../report/results.ts';
import type { Computed } from './computed.ts';
import { isNeeded, pendingResult, type Priority, type Entry } from './priority.ts';
import type { Analysis } from '../document/schema.ts';

export function attempt<Result, Spec>(
  name: string,
  spec: Spec,
  compute: () => Computed<Result, Spec>,
): Computed<Result | Failure, Spec> {
  try {
    return compute();
  } catch (error) {
    return { result: { name, error: toProblem(error) }, resolved: spec };
  }
}

/** Runs the entries that are needed first. A task of another is pending if it is not done when the grace has run out. */
export class Schedule {
  readonly pending: Entry[] = [];
  private readonly later: (() => void)[] = [];
  private deadline = -Infinity;

  constructor(
    private readonly analysis: Analysis,
    private readonly priority: Priority,
  ) {}

  /** What it returns is complete after `finish`. */
  add<Result, Spec>(
    entry: Entry,
    name: string,
    spec: Spec,
    compute: () => Computed<Result, Spec>,
  ): Computed<Result | Failure, Spec> {
    if (isNeeded(this.analysis, this.priority, entry)) return attempt(name, spec, compute);
    const computed = { result: pendingResult(name), resolved: spec };
    this.later.push(() => {
      const done = ifDoneBy(this.deadline, () => attempt(name, spec, compute));
      if (done) Object.assign(computed, done);
      else this.pending.push(entry);
    });
    return computed;
  }

  finish(): void {
    if (this.priority.graceMs) this.deadline = performance.now() + this.priority.graceMs;
    for (const task of this.later) task();
  }
}
