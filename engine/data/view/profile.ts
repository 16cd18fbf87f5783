// What the grid needs to show a column: a small distribution, and how many decimals line up.
import { cellText, isMissing, type Column } from '../table.ts';

export interface Profile {
  /** Counts in equal bins or, for text, of the most frequent values. */
  bars: number[];
  /** "0.5 to 912", or "5 values". */
  extent: string;
  decimals: number;
  /** The length of a long cell. */
  characters: number;
}

const [BARS, MOST_DECIMALS, ROWS_MEASURED] = [16, 6, 200];
const profiles = new WeakMap<Column, Profile>();

/** As many as the values have, but no more than show five digits of a typical one. */
function decimalsOf(values: Float64Array): number {
  const stride = Math.ceil(values.length / ROWS_MEASURED);
  const sizes = [];
  for (let row = 0; row < values.length; row += stride) if (values[row]) sizes.push(Math.abs(values[row]));
  const typical = sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 1;
  const most = Math.max(2, Math.min(MOST_DECIMALS, 4 - Math.floor(Math.log10(typical))));
  let decimals = 0;
  for (let row = 0, power = 1; row < values.length && decimals < most; row++) {
    const value = values[row];
    while (decimals < most && Number.isFinite(value) && Math.round(value * power) / power !== value)
      power = 10 ** ++decimals;
  }
  return decimals;
}

export function shownText(column: Column, row: number, decimals: number): string {
  if (column.kind !== 'number' || column.spelling || column.valueLabels || isMissing(column, row))
    return cellText(column, row);
  const value = column.values[row];
  const text = value.toFixed(decimals);
  // What is not zero must not look it.
  return value !== 0 && Number(text) === 0 ? value.toExponential(1) : text;
}

function distributionOf(column: Column): Pick<Profile, 'bars' | 'extent'> {
  if (column.kind === 'text') {
    const counts = new Int32Array(column.levels.length);
    for (let row = 0; row < column.codes.length; row++) if (column.codes[row] >= 0) counts[column.codes[row]]++;
    const present = counts.filter((count) => count > 0).sort();
    return { bars: [...present.subarray(-BARS)].reverse(), extent: `${present.length} distinct` };
  }
  const { values } = column;
  let [lowest, highest] = [-1, -1];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    if (lowest < 0 || values[row] < values[lowest]) lowest = row;
    if (highest < 0 || values[row] > values[highest]) highest = row;
  }
  if (lowest < 0) return { bars: [], extent: 'no values' };
  const [low, span] = [values[lowest], values[highest] - values[lowest]];
  // Whole numbers get whole bins, or years would seem to come unevenly.
  const isWhole = span < 1000 && values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const width = isWhole ? Math.ceil((span + 1) / BARS) : span / BARS || 1;
  const bars = new Int32Array(isWhole ? Math.floor(span / width) + 1 : BARS);
  for (let row = 0; row < values.length; row++)
    if (Number.isFinite(values[row])) bars[Math.min(bars.length - 1, Math.floor((values[row] - low) / width))]++;
  const ends = [lowest, highest].map((row) =>
    column.kind === 'number' ? String(Number(values[row].toPrecision(6))) : cellText(column, row),
  );
  return { bars: [...bars], extent: ends.join(' to ') };
}

export function profileOf(column: Column, rowCount: number): Profile {
  const known = profiles.get(column);
  if (known) return known;
  const decimals = column.kind === 'number' ? decimalsOf(column.values) : 0;
  let characters = 0;
  for (let row = 0; row < rowCount; row += Math.ceil(rowCount / ROWS_MEASURED))
    characters = Math.max(characters, shownText(column, row, decimals).length);
  const profile = { ...distributionOf(column), decimals, characters };
  profiles.set(column, profile);
  return profile;
}
