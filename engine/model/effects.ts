// The sets of effects that a model names, and the rows that they leave without information.
import { blaming, Refusal } from '../base/refusal.ts';
import type { Dataset } from '../data/dataset.ts';
import { cross } from '../data/grouping.ts';
import { subsample, type Sample } from '../data/sample.ts';
import { asIdentifier, rowsWhere } from '../data/table.ts';
import type { EffectSet } from './absorbing/absorber.ts';
import { groupingOf } from './selection.ts';

export type Effects = 'unit' | 'time' | 'twoway';

export function indexEffects(sample: Sample, effects: Effects): EffectSet[] {
  const { unitName, timeName = 'period' } = sample.panel;
  const unit = { name: unitName, grouping: sample.units };
  const time = { name: timeName, grouping: sample.periods };
  return { unit: [unit], time: [time], twoway: [unit, time] }[effects];
}

/** The columns behind an entry of `absorb`: one, or several joined by ^. */
export function absorbedColumns(dataset: Dataset, entry: string): string[] {
  const parts = dataset.columnNames.includes(entry)
    ? [entry]
    : entry.split('^').map((part) => part.trim().replace(/^`(.*)`$/, '$1'));
  blaming('absorb', () => parts.forEach((name) => asIdentifier(dataset.column(name))));
  return parts;
}

export function absorbedEffects(dataset: Dataset, sample: Sample, entries: readonly string[]): EffectSet[] {
  return entries.map((entry) => {
    const names = absorbedColumns(dataset, entry);
    return {
      name: names.join('^'),
      columns: names,
      grouping: names.map((name) => groupingOf(dataset, name, sample)).reduce(cross),
    };
  });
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
