// The sets of effects that a model names, and the rows that they leave without information.
import { blaming, Refusal } from '../../base/refusal.ts';
import type { Dataset } from '../../data/dataset.ts';
import { subsample, type Sample } from '../../data/sample.ts';
import { asIdentifier, rowsWhere } from '../../data/table.ts';
import type { EffectSet } from '../absorbing/absorber.ts';
import { combinedColumns, groupingOf } from './selection.ts';
import type { NumberColumn } from '../../data/table.ts';
import { numberColumn, numbersOf } from '../../data/expression/values.ts';
import { gather } from '../../numerics/algebra/vectors.ts';
import type { SlopeSet } from '../absorbing/slope-absorber.ts';
import { requireTimeOrder } from '../../data/panel.ts';

export type Effects = 'unit' | 'time' | 'twoway';

export function indexEffects(sample: Sample, effects: Effects): EffectSet[] {
  const { unitName, unitColumns, timeName = 'period' } = sample.panel;
  const unit = { name: unitName, grouping: sample.units, ...(unitColumns.length > 1 && { columns: unitColumns }) };
  const time = { name: timeName, grouping: sample.periods };
  return { unit: [unit], time: [time], twoway: [unit, time] }[effects];
}

/** An entry of `absorb`: intercepts for the levels of `group` and, written group[x, z], slopes on x and z for each. */
export function readAbsorbed({ columnNames }: Dataset, entry: string): { group: string; slopes: string[] } {
  const [, group, inside] = (!columnNames.includes(entry) && /^(.+?)\s*\[\s*(.+?)\s*\]$/.exec(entry)) || [];
  if (inside === undefined) return { group: entry, slopes: [] };
  const names = columnNames.includes(inside) ? [inside] : (inside.match(/(`[^`]*`|[^,])+/g) ?? []);
  return { group, slopes: [...new Set(names.map((name) => name.trim().replace(/^`(.*)`$/, '$1')))] };
}

/** The columns that mark the groups of an entry of `absorb`. */
export function absorbedColumns(dataset: Dataset, entry: string): string[] {
  const columns = combinedColumns(dataset, readAbsorbed(dataset, entry).group);
  blaming('absorb', () => columns.forEach((name) => asIdentifier(dataset.column(name))));
  return columns;
}

function groupsOf(dataset: Dataset, sample: Sample, entry: string): EffectSet {
  const columns = absorbedColumns(dataset, entry);
  return {
    name: columns.join('^'),
    columns,
    grouping: groupingOf(dataset, readAbsorbed(dataset, entry).group, sample),
  };
}

/** The sets of intercepts of `entries`, each once. */
export function absorbedEffects(dataset: Dataset, sample: Sample, entries: readonly string[]): EffectSet[] {
  const byColumns = new Map(entries.map((entry) => [JSON.stringify(absorbedColumns(dataset, entry)), entry]));
  return [...byColumns.values()].map((entry) => groupsOf(dataset, sample, entry));
}

/** The variable of a set of slopes, over all rows. A time column of dates or text counts its periods. */
export function slopeVariable(dataset: Dataset, name: string): NumberColumn {
  const { timeName, periods } = dataset.panel;
  return blaming('absorb', () => {
    const column = dataset.column(name);
    if (name !== timeName || column.kind === 'number') return numberColumn(numbersOf(column, { type: 'name', name }));
    requireTimeOrder(dataset.panel);
    return numberColumn(Float64Array.from(periods.codes, (code) => periods.positions[code]));
  });
}

export function absorbedSlopes(dataset: Dataset, sample: Sample, entries: readonly string[]): SlopeSet[] {
  return entries.flatMap((entry) =>
    readAbsorbed(dataset, entry).slopes.map((slope) => ({
      ...groupsOf(dataset, sample, entry),
      slope,
      values: gather(slopeVariable(dataset, slope).values, sample.rows),
    })),
  );
}

/** A slope for each unit in the steps of the time index, so that gaps count. */
export function unitTrends(sample: Sample): SlopeSet {
  requireTimeOrder(sample.panel);
  const [unit, { name: slope }] = indexEffects(sample, 'twoway');
  const { codes, positions } = sample.periods;
  return { ...unit, slope, values: Float64Array.from(codes, (code) => positions[code]) };
}

/** Removes rows that are alone in a level, and those that this leaves alone, until none is left. */
export function withoutSingletons(sample: Sample, sets: readonly EffectSet[]): Sample {
  // The XOR of a level's remaining rows is the row itself once only one is left, so no level needs a list.
  const levels = sets.map(({ grouping: { codes, sizes } }) => {
    const survivors = new Int32Array(sizes.length);
    for (let row = 0; row < codes.length; row++) survivors[codes[row]] ^= row;
    return { codes, sizes: sizes.slice(), survivors };
  });
  const removed = new Uint8Array(sample.size);
  const queue = Array.from(rowsWhere(sample.size, (row) => levels.some(({ codes, sizes }) => sizes[codes[row]] === 1)));
  if (queue.length === 0) return sample;
  for (const row of queue) {
    if (removed[row]) continue;
    removed[row] = 1;
    for (const { codes, sizes, survivors } of levels) {
      survivors[codes[row]] ^= row;
      if (--sizes[codes[row]] === 1) queue.push(survivors[codes[row]]);
    }
  }
  const kept = rowsWhere(sample.size, (row) => !removed[row]);
  if (kept.length > 0) return subsample(sample, kept);
  throw new Refusal(
    'no-rows',
    'No rows remain: each is a singleton, alone in a level of the fixed effects. Absorb fewer or coarser effects.',
    { field: 'absorb' },
  );
}
