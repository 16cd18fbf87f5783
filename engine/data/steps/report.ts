// What a step did.
import type { Detected } from '../read/raw.ts';
import type { JoinReport } from '../shape/join.ts';

/** The facts that a step's sentence is drawn from. */
export interface Effect {
  /** Units that lost all their rows. */
  unitsGone?: number;
  /** Set if those were all aggregates, and no other row went. */
  wereAggregates?: boolean;
  /** Cells that were changed in place. */
  changed?: number;
  /** Missing cells of a new column. */
  missing?: number;
  /** An edited cell as it was, and is. */
  cell?: { was: string; is: string };
  join?: JoinReport;
  /** Of a file that the step read. */
  detected?: Detected;
  /** Whether it used the distance between periods. */
  usedIndex?: boolean;
}

export interface StepReport extends Effect {
  rowsBefore: number;
  rows: number;
  warnings: string[];
}
