// The sheets or members of one file are read in one visit, so that it is not opened again for each.
import { Latest } from '../../base/memo.ts';
import type { FileRequest } from './raw.ts';

/** Keeps what was opened last, for as long as its visit lasts. */
export class PerVisit<Opened> {
  private readonly latest = new WeakMap<object, Latest<Opened>>();

  get({ visit = {} }: FileRequest, key: unknown, open: () => Opened): Opened {
    const latest = this.latest.get(visit) ?? new Latest<Opened>();
    this.latest.set(visit, latest);
    return latest.get(key, open);
  }
}
