const MOST_UNDO_STEPS = 500;

/** The moments before the present one, and those that were undone. */
export class History<Moment> {
  private past = $state.raw<Moment[]>([]);
  private future = $state.raw<Moment[]>([]);

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  leave(now: Moment): void {
    this.past = [...this.past.slice(1 - MOST_UNDO_STEPS), now];
    this.future = [];
  }

  /** To the latest moment that `isWanted`, if there is one. */
  back(now: Moment, isWanted: (moment: Moment) => boolean = () => true): Moment | undefined {
    const at = this.past.findLastIndex(isWanted);
    if (at < 0) return undefined;
    const [moment, ...passed] = this.past.slice(at);
    this.past = this.past.slice(0, at);
    this.future = [...this.future, now, ...passed.reverse()];
    return moment;
  }

  forward(now: Moment): Moment | undefined {
    const moment = this.future.at(-1);
    if (moment === undefined) return undefined;
    this.future = this.future.slice(0, -1);
    this.past = [...this.past, now];
    return moment;
  }
}
