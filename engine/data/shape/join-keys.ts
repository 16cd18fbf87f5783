// Numbers the keys of two tables alike, so that equal keys get equal codes however they are written.
import { Refusal } from '../../base/refusal.ts';
import { firstDay, monthOfDay, PERIODS_A_YEAR, type Calendar } from '../calendar.ts';
import { compact, type Grouping } from '../grouping.ts';
import { asIdentifier, cellText, isMissing, refuseFlawed, type Column, type TimeColumn } from '../table.ts';

type KeyOf = (row: number) => string | number;

const FINEST_FIRST: Calendar[] = ['day', 'month', 'quarter', 'half-year'];

/** The period of `calendar` in which each cell falls. */
function periodsIn({ values, calendar: own }: TimeColumn, calendar: Calendar): KeyOf {
  if (own === calendar || calendar === 'day') return (row) => values[row];
  const known = new Map<number, number>();
  return (row) => {
    const value = values[row];
    if (!known.has(value))
      known.set(value, Math.floor((monthOfDay(firstDay({ calendar: own, value })) * PERIODS_A_YEAR[calendar]) / 12));
    return known.get(value) ?? NaN;
  };
}

const isPlain = (column: Column): boolean => column.kind === 'number' && !column.spelling;

function keyReaders(here: Column, there: Column): KeyOf[] {
  const pair = [here, there];
  if (here.kind === 'time' && there.kind === 'time') {
    pair.forEach(refuseFlawed);
    const coarser =
      FINEST_FIRST.findLast((calendar) => calendar === here.calendar || calendar === there.calendar) ?? 'day';
    return [periodsIn(here, coarser), periodsIn(there, coarser)];
  }
  if (here.kind === 'number' && there.kind === 'number' && pair.some(isPlain)) {
    // A cell of stray text has no value, and must not pass for another such cell.
    return [here, there].map(
      (column) => (row) => (Number.isNaN(column.values[row]) ? cellText(column, row) : column.values[row]),
    );
  }
  return pair.map((column) => (row) => cellText(column, row));
}

/** One grouping over the rows of `here` and then those of `there`. Each row with a missing key has a level of its own. */
export function sharedKeys(here: Column, there: Column, counts: [number, number]): Grouping {
  if (here.kind === 'number' && there.kind === 'number' && here.valueLabels && there.valueLabels) {
    const [code, label] =
      [...here.valueLabels].find(([value, text]) => (there.valueLabels?.get(value) ?? text) !== text) ?? [];
    if (code !== undefined) {
      const message = `The key's code ${code} means "${label}" in one file and "${there.valueLabels.get(code)}" in the other. Set the key to the same coding in both.`;
      throw new Refusal('join', message);
    }
  }
  const codes = new Int32Array(counts[0] + counts[1]);
  const known = new Map<string | number, number>();
  let [position, bound] = [0, 0];
  keyReaders(here, there).forEach((keyOf, side) => {
    const identifier = asIdentifier([here, there][side]);
    for (let row = 0; row < counts[side]; row++) {
      const key = isMissing(identifier, row) ? undefined : keyOf(row);
      if (key !== undefined && !known.has(key)) known.set(key, bound++);
      codes[position++] = key === undefined ? bound++ : (known.get(key) ?? 0);
    }
  });
  return compact(codes, bound, String);
}
