// What an estimator can say of the data before it is fitted, and so also where it is refused.
import type { Remedy } from '../../base/refusal.ts';

/** An edit of the model, which may name another `estimator`. */
export interface Alternative extends Remedy {
  /** Why it suits the data, or why not. */
  reason: string;
  isCurrent: boolean;
}

export interface Advice {
  title: string;
  sentence: string;
  /** The best first. */
  suitable: Alternative[];
  unsuitable: Alternative[];
}
