// The time axis of a figure. Where there are too many periods, neighbours share a slot.
import { counted } from '../base/wording.ts';
import type { TitleOf } from '../data/expression/words.ts';
import { compact, startsOf, type Grouping } from '../data/grouping.ts';
import type { Periods } from '../data/periods.ts';
import type { Sample } from '../data/sample.ts';
import { rowsWhere } from '../data/table.ts';
import { gatherCodes } from '../numerics/algebra/vectors.ts';
import { sentences, type Axis, type Point } from './figure.ts';
import { roundStep } from './round-numbers.ts';
import { evenlySpaced } from './subsets.ts';

export interface TimeSlots extends Grouping {
  /** For each slot, its ends and its middle on the axis. */
  places: { from: number; at: number; to: number }[];
  /** For each slot, the periods in it. */
  periodCounts: Int32Array;
  axis: Axis;
  /** Whether any slot holds several periods. */
  pooled: boolean;
  /** Empty if each period has a slot of its own, in its true place. */
  note: string;
}

const MOST_TICKS = 600;

export function timeLabel({ panel }: Sample): string {
  return panel.timeName ?? 'Row within unit';
}

/** "firm 3" for a bare number, else the unit's name. */
export function unitLabel({ panel, units }: Sample, unit: number, titleOf: TitleOf): string {
  const name = units.nameOf(unit);
  return /^\d+$/.test(name) ? `${titleOf(panel.unitName)} ${name}` : name;
}

/** "firm 3, 1950". */
export function rowName(sample: Sample, position: number, titleOf: TitleOf): string {
  const { units, periods } = sample;
  return `${unitLabel(sample, units.codes[position], titleOf)}, ${periods.nameOf(periods.codes[position])}`;
}

/** On a true axis, a few dates scattered over years would be too narrow to see. */
function isSparse({ positions, count }: Periods): boolean {
  return positions[count - 1] - positions[0] >= Math.max(60, 3 * count);
}

/** Of very many periods that are numbers, the round ones are kept, since those are what an axis shows. */
function tickPeriods({ count, nameOf }: Periods): number[] {
  const step = roundStep((Number(nameOf(count - 1)) - Number(nameOf(0))) / MOST_TICKS);
  const round =
    count > MOST_TICKS && step >= 1 ? rowsWhere(count, (period) => Number(nameOf(period)) % step === 0) : [];
  return round.length >= MOST_TICKS / 10 ? [...round] : evenlySpaced(count, MOST_TICKS);
}

export function timeSlots(sample: Sample, most: number, titleOf: TitleOf): TimeSlots {
  const { count, codes, nameOf } = sample.periods;
  const spaced = isSparse(sample.periods);
  const positions = spaced ? sample.periods.positions.map((_, period) => period) : sample.periods.positions;
  const [start, end] = [positions[0], positions[count - 1]];
  const steps = count > most ? Math.ceil((end - start + 1) / most) : 1;
  const stretches = positions.map((position, period) => (steps > 1 ? (position - start) / steps : period));
  const slots = compact(stretches, Math.min(count, most), String);
  const firsts = startsOf(slots);
  const places = Array.from(slots.origins, (stretch, slot) => {
    const from = (steps > 1 ? start + stretch * steps : positions[slot]) - 0.5;
    const to = Math.min(from + steps, end + 0.5);
    return { from, at: (from + to) / 2, to };
  });
  const slotName = (slot: number): string =>
    [...new Set([firsts[slot], firsts[slot + 1] - 1])].map((period) => nameOf(period)).join(' to ');
  const ticks = tickPeriods(sample.periods).map((period) => ({ at: positions[period], name: nameOf(period) }));
  const pooling = `The ${counted(count, 'period')} are pooled into ${counted(slots.count, 'stretch', 'stretches')}.`;
  return {
    ...compact(gatherCodes(slots.codes, codes), slots.count, slotName),
    places,
    periodCounts: slots.sizes,
    pooled: steps > 1,
    axis: { label: titleOf(timeLabel(sample)), ticks, from: start - 0.5, to: end + 0.5 },
    note: sentences(spaced && 'The periods are irregular, and are drawn evenly spaced.', steps > 1 && pooling),
  };
}

/** A line through one value a slot, broken where the value is missing. */
export function lineOver({ places }: TimeSlots, values: ArrayLike<number>): Point[][] {
  const pieces: Point[][] = [];
  places.forEach(({ at }, slot) => {
    if (!Number.isFinite(values[slot])) return;
    if (!Number.isFinite(values[slot - 1])) pieces.push([]);
    pieces[pieces.length - 1].push({ x: at, y: values[slot] });
  });
  return pieces;
}
