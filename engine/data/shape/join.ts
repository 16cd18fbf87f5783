// Brings the columns of a second table to the rows of the main one. No row is added or lost.
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { cross } from '../grouping.ts';
import { enforceTableLimits } from '../read/bytes.ts';
import { cellText, findColumn, takeCells, type Column, type Table } from '../table.ts';
import { sharedKeys } from './join-keys.ts';

export interface JoinSpec {
  on: string[] | Record<string, string>;
  columns?: string[];
}

export type KeyPair = [here: string, there: string];

export interface JoinReport {
  /** Rows of the main table. */
  matched: number;
  unmatched: number;
  /** Rows of the second table that no row asked for. */
  unusedKeys: number;
  /** Keys without a partner. */
  examples: string[];
  /** The names of the columns brought. */
  columns: string[];
}

const MOST_EXAMPLES = 5;

const keyText = (columns: Column[], row: number): string =>
  columns.map((column) => cellText(column, row) || '(empty)').join(' / ');

/** For each row of `main`, its row in `other` or -1. */
function findPartners(main: Table, other: Table, here: Column[], there: Column[], name: string): Int32Array {
  const keys = here.map((column, j) => sharedKeys(column, there[j], [main.rowCount, other.rowCount])).reduce(cross);
  const rowOfKey = new Int32Array(keys.count).fill(-1);
  keys.codes.subarray(main.rowCount).forEach((key, row) => {
    if (rowOfKey[key] >= 0) {
      const message = `The key ${keyText(there, row)} is repeated in "${name}", so a row would have two partners. Add a key that tells them apart.`;
      throw new Refusal('repeated-key', message);
    }
    rowOfKey[key] = row;
  });
  return keys.codes.subarray(0, main.rowCount).map((key) => rowOfKey[key]);
}

/** Keys without a partner, one for each value of the first key: a misspelt country fails in every year. */
function unmatchedExamples(here: Column[], partners: Int32Array): string[] {
  const examples = new Map<string, string>();
  for (let row = 0; row < partners.length && examples.size < MOST_EXAMPLES; row++) {
    if (partners[row] < 0 && !examples.has(cellText(here[0], row)))
      examples.set(cellText(here[0], row), keyText(here, row));
  }
  return [...examples.values()];
}

export function join(
  main: Table,
  other: Table,
  { pairs, columns: chosen }: { pairs: KeyPair[]; columns?: string[] },
  name: string,
  warnings: string[],
): { table: Table; report: JoinReport } {
  if (pairs.length === 0) throw new Refusal('join', `The join with "${name}" has no key. Name at least one in "on".`);
  const here = pairs.map(([key]) => findColumn(main, key));
  const there = pairs.map(([, key]) => findColumn(other, key));
  const partners = findPartners(main, other, here, there, name);
  const used = new Uint8Array(other.rowCount);
  const matched = partners.reduce((count, row) => (row < 0 ? count : count + (used[row] = 1)), 0);
  if (matched === 0) {
    const message = `No row of "${name}" matches: the keys here are like ${keyText(here, 0)}, and there like ${keyText(there, 0)}. Choose keys that are written alike.`;
    throw new Refusal('no-match', message);
  }
  const [unmatched, examples] = [main.rowCount - matched, unmatchedExamples(here, partners)];
  if (unmatched > 0) {
    warnings.push(
      `${counted(unmatched, 'row')} found no partner in "${name}" and got missing values, such as ${listed(examples)}.`,
    );
  }
  const wanted = chosen ?? [...other.columns.keys()].filter((column) => !pairs.some(([, key]) => key === column));
  enforceTableLimits(main.rowCount, main.columns.size + wanted.length, 'The joined table');
  const columns = new Map(main.columns);
  const brought = wanted.map((original) => {
    let free = original;
    for (let n = 2; columns.has(free) || (free !== original && wanted.includes(free)); n++) free = `${original}_${n}`;
    if (free !== original)
      warnings.push(`The name "${original}" is taken, so that column of "${name}" is now "${free}".`);
    columns.set(free, takeCells(findColumn(other, original), partners));
    return free;
  });
  const unusedKeys = used.reduce((count, isUsed) => count + 1 - isUsed, 0);
  return { table: { ...main, columns }, report: { matched, unmatched, unusedKeys, examples, columns: brought } };
}
