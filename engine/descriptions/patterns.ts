// Which periods each unit has.
import type { Sample } from '../data/sample.ts';
import { startsOf } from '../data/grouping.ts';

/** The first and the last period of an unbroken run. */
export type Spell = [first: number, last: number];

export interface Pattern {
  /** The first unit that has it. */
  example: number;
  units: number;
}

export interface Participation {
  spellsOf: (unit: number) => Spell[];
  /** The commonest first; of equally common ones, the longest. */
  patterns: Pattern[];
  /** Units that skip a step or more. */
  broken: number[];
}

export function participationOf({ units, periods: { codes, positions } }: Sample): Participation {
  const starts = startsOf(units);
  const spellsOf = (unit: number): Spell[] => {
    const spells: Spell[] = [];
    for (let i = starts[unit]; i < starts[unit + 1]; i++) {
      const continues = i > starts[unit] && positions[codes[i]] - positions[codes[i - 1]] === 1;
      if (continues) spells[spells.length - 1][1] = codes[i];
      else spells.push([codes[i], codes[i]]);
    }
    return spells;
  };
  const found = new Map<string, Pattern>();
  const broken: number[] = [];
  for (let unit = 0; unit < units.count; unit++) {
    const spells = spellsOf(unit);
    if (spells.length > 1) broken.push(unit);
    const key = spells.join();
    const pattern = found.get(key) ?? { example: unit, units: 0 };
    if (pattern.units++ === 0) found.set(key, pattern);
  }
  const patterns = [...found.values()].sort(
    (a, b) => b.units - a.units || units.sizes[b.example] - units.sizes[a.example],
  );
  return { spellsOf, patterns, broken };
}
