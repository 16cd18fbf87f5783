import type { Sample } from '../sample.ts';
import type { Neighbours } from '../spatial/neighbours.ts';
import type { Column } from '../table.ts';

/** The functions that read a model's values. */
export const MODEL_SERIES = ['fitted', 'residual', 'effect'] as const;
export type ModelSeries = (typeof MODEL_SERIES)[number];

/** What an expression can see. Its value is a column over all rows of the panel's table. */
export interface Scope {
  /** Every row, in panel order. */
  whole: Sample;
  column: (name: string) => Column;
  neighbours: () => Neighbours;
  modelSeries: (series: ModelSeries, model: string) => Float64Array;
}
