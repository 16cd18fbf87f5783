// A balanced sample with its neighbours. Vectors run unit by unit, with every period of each.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { isBalanced } from '../../data/sample.ts';
import { weightsOver } from '../../data/spatial/neighbours.ts';
import type { NeighboursSpec } from '../../data/spatial/schema.ts';
import type { Design } from '../../model/design/design.ts';
import { Operator } from './operator.ts';

export interface Setting {
  design: Design;
  units: number;
  periods: number;
  /** For the lag of the outcome, and for the errors. */
  lag: Operator;
  error: Operator;
  nIslands: number;
  warnings: string[];
}

export function settingOf(design: Design, errorNeighbours?: NeighboursSpec): Setting {
  const { sample, dataset } = design;
  const own = weightsOver(dataset.neighbours(), sample);
  const [units, periods] = [sample.units.count, sample.periods.count];
  if (!isBalanced(sample)) {
    const message = `Spatial methods need a balanced sample, but it lacks ${counted(units * periods - sample.size, 'row')} of ${units} units by ${periods} periods. Filter to complete units or periods.`;
    throw new Refusal('unbalanced', message);
  }
  const other = errorNeighbours && weightsOver(dataset.neighbours(errorNeighbours), sample);
  const lag = new Operator(own.weights);
  return {
    design,
    units,
    periods,
    lag,
    error: other ? new Operator(other.weights) : lag,
    nIslands: own.islands.length,
    warnings: [...new Set([...own.warnings, ...(other?.warnings ?? [])])],
  };
}
