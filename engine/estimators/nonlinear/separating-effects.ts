// Rows that two sets of effects together predict perfectly. A search can take them for fitted, once their weight has
// fallen below rounding. Each row bounds the difference of its two effects from one side, and a positive count from
// both. That difference stays finite only if the bounds close a cycle.
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import type { Grouping } from '../../data/grouping.ts';
import type { Sample } from '../../data/sample.ts';
import { rowsWhere } from '../../data/table.ts';
import { strongComponents } from '../../numerics/sparse/strong-components.ts';

function markPair(a: Grouping, b: Grouping, outcome: Float64Array, areCounts: boolean, marks: Uint8Array): void {
  const [tails, heads] = [new Int32Array(2 * outcome.length), new Int32Array(2 * outcome.length)];
  let arcs = 0;
  const join = (tail: number, head: number): void => {
    tails[arcs] = tail;
    heads[arcs++] = head;
  };
  outcome.forEach((value, row) => {
    if (value > 0) join(a.codes[row], a.count + b.codes[row]);
    if (value === 0 || areCounts) join(a.count + b.codes[row], a.codes[row]);
  });
  const labels = strongComponents(a.count + b.count, tails.subarray(0, arcs), heads.subarray(0, arcs));
  for (let row = 0; row < marks.length; row++)
    if (labels[a.codes[row]] !== labels[a.count + b.codes[row]]) marks[row] = 1;
}

/** For counts, or else a binary outcome. */
export function separatedByEffects(sets: readonly Grouping[], outcome: Float64Array, areCounts: boolean): Uint8Array {
  const marks = new Uint8Array(outcome.length);
  sets.forEach((a, set) => sets.slice(0, set).forEach((b) => markPair(a, b, outcome, areCounts, marks)));
  return marks;
}

export function refuseSeparatingEffects({ units, periods, size }: Sample, marks: Uint8Array): never {
  const rows = Array.from(
    rowsWhere(size, (i) => marks[i] === 1),
    (i) => `${units.nameOf(units.codes[i])} in ${periods.nameOf(periods.codes[i])}`,
  );
  const message = `The likelihood has no maximum: the effects can predict ${counted(rows.length, 'outcome')} perfectly (separation), namely of ${listed(rows)}. Absorb fewer sets, coarsen one, or filter those rows out.`;
  throw new Refusal('separation', message, { field: 'absorb' });
}
