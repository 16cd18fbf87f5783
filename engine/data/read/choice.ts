// Chooses among the tables of one file: sheets, data frames or data sets.
import { Refusal } from '../../base/refusal.ts';
import { capitalised, listed } from '../../base/wording.ts';
import type { Note } from '../note.ts';
import type { Detected, FileRequest } from './raw.ts';

/** The one that `sheet` names, if it is given. */
export function givenTable<T extends { name: string }>(
  tables: T[],
  kind: string,
  { spec, name, path }: FileRequest,
): T | undefined {
  const wanted = spec.sheet;
  if (wanted === undefined) return undefined;
  const found = typeof wanted === 'number' ? tables[wanted - 1] : tables.find((table) => table.name === wanted);
  if (found) return found;
  const names = tables.map((table) => table.name);
  const message = `"${name}" has no ${kind} ${JSON.stringify(wanted)}. Choose from ${listed(names, 40)}.`;
  const remedies = names.slice(0, 6).map((sheet) => ({ label: `Read ${sheet}`, set: { [`${path}.sheet`]: sheet } }));
  throw new Refusal('unknown-sheet', message, { field: `${path}.sheet`, remedies });
}

/** Says that the fullest was taken, if there are others. */
export function choiceNotes(chosen: string, names: string[], kind: string): Note[] {
  const others = names.filter((other) => other !== chosen);
  if (others.length === 0) return [];
  const warning = `Read the ${kind} "${chosen}", which is the fullest. The file also has ${listed(others)}.`;
  return [{ text: `${capitalised(kind)} “${chosen}”, the fullest of ${names.length}`, warning, control: 'Sheet' }];
}

export function chooseTable<T extends { name: string }>(
  tables: T[],
  sizeOf: (table: T) => number,
  kind: string,
  request: FileRequest,
): { chosen: T; detected: Pick<Detected, 'sheet' | 'sheets'>; notes: Note[] } {
  const sheets = tables.map(({ name }) => name);
  const given = givenTable(tables, kind, request);
  const chosen = given ?? tables.reduce((best, table) => (sizeOf(table) > sizeOf(best) ? table : best));
  const detected = tables.length > 1 ? { sheet: chosen.name, sheets } : {};
  return { chosen, detected, notes: given ? [] : choiceNotes(chosen.name, sheets, kind) };
}
