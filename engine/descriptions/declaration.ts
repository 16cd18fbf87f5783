import type { Dataset } from '../data/dataset.ts';
import type { Method, OptionShape, OptionsOf } from '../model/options.ts';
import type { Figure } from '../figures/figure.ts';
import type { Detail, Stats } from '../model/findings.ts';

export interface Described {
  details: Detail[];
  figures: Figure[];
  warnings: string[];
  /** The exact numbers. One that does not exist, such as the deviation of a single value, is left out. */
  stats?: Stats;
  /** Options whose default depended on the data, for saving. */
  resolved?: Record<string, unknown>;
}

/** Describes the rows that pass the analysis's filter. It runs with no options given. */
export interface Description<Shape extends OptionShape = OptionShape> extends Method<Shape> {
  run(dataset: Dataset, options: OptionsOf<Shape>): Described;
}

export function defineDescription<Shape extends OptionShape>(summary: Description<Shape>): Description<Shape> {
  return summary;
}

/** A cell of a table, empty where the number does not exist. */
export function cell(value: number): number | '' {
  return Number.isFinite(value) ? value : '';
}

export function existing(numbers: Record<string, number>): Stats {
  return Object.fromEntries(Object.entries(numbers).filter(([, value]) => Number.isFinite(value)));
}
