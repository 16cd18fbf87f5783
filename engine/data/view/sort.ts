// The order in which the grid shows rows. It changes nothing in the data.
import { rowsWhere, type Column, type TextColumn } from '../table.ts';

const DIGIT_BITS = 16;
const DIGITS = 2 ** DIGIT_BITS;

function ranksOf({ codes, levels }: TextColumn): Float64Array {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const ranks = new Float64Array(levels.length);
  [...levels.keys()].sort((a, b) => compare(levels[a], levels[b])).forEach((code, rank) => (ranks[code] = rank));
  return new Float64Array(codes.length).map((_, row) => (codes[row] < 0 ? NaN : ranks[codes[row]]));
}

/** A stable radix sort of `rows` by the bits of `keys`, which it overwrites. Comparing would take several times as long. */
function radixSorted(keys: Float64Array, rows: Int32Array): Int32Array {
  const words = new Uint32Array(keys.buffer);
  // With these bits flipped, doubles ascend as unsigned integers do.
  for (let high = 1; high < words.length; high += 2) {
    const isNegative = words[high] >>> 31;
    words[high] ^= isNegative ? 0xffffffff : 0x80000000;
    if (isNegative) words[high - 1] ^= 0xffffffff;
  }
  const digits = new Uint16Array(keys.buffer);
  let from = rows;
  let to: Int32Array = new Int32Array(rows.length);
  for (let place = 0; place < 64 / DIGIT_BITS; place++) {
    const starts = new Int32Array(DIGITS + 1);
    for (let i = 0; i < from.length; i++) starts[digits[4 * from[i] + place] + 1]++;
    for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
    for (let i = 0; i < from.length; i++) to[starts[digits[4 * from[i] + place]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}

/** Missing cells come last either way, and ties keep their order. */
export function sortedRows(column: Column, descending: boolean): Int32Array {
  const values = column.kind === 'text' ? ranksOf(column) : column.values;
  const keys = new Float64Array(values.length);
  for (let row = 0; row < keys.length; row++) keys[row] = (descending ? -values[row] : values[row]) + 0;
  const present = rowsWhere(keys.length, (row) => Number.isFinite(values[row]));
  const order = new Int32Array(keys.length);
  order.set(radixSorted(keys, present));
  order.set(
    rowsWhere(keys.length, (row) => !Number.isFinite(values[row])),
    present.length,
  );
  return order;
}
