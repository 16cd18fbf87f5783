// The columns that a step names, as the controls of its options declare them. The window imports this file.
import type { Control, Field } from '../../base/fields.ts';
import { withKeys, own } from '../../base/records.ts';
import { withNames } from '../expression/renaming.ts';
import type { JoinSpec, KeyPair } from '../shape/join.ts';
import type { Step } from './step.ts';

type Rename = (name: string) => string;
type Rewrite = (value: never, rename: Rename) => unknown;

export function keyPairs({ on }: JoinSpec): KeyPair[] {
  return Array.isArray(on) ? on.map((name) => [name, name]) : Object.entries(on);
}

const inName: Rewrite = (name: string, rename) => rename(name);
const inList: Rewrite = (names: string[], rename) => names.map(rename);

const REWRITES: Partial<Record<Control, Rewrite>> = {
  column: inName,
  'new-column': inName,
  'any-column': inName,
  columns: inList,
  'ticked-columns': inList,
  condition: withNames,
  calculation: withNames,
  'cells-by-column': withKeys,
  'names-by-column': withKeys,
  'choices-by-column': withKeys,
  'period-cut': (cut: { column: string }, rename) => ({ ...cut, column: rename(cut.column) }),
  'join-keys': (on: JoinSpec['on'], rename) => withKeys(Object.fromEntries(keyPairs({ on })), rename),
};

/** The step with other names for the columns that it reads or makes. */
export function withColumnNames(step: Step, fields: Record<string, Field>, rename: Rename): Step {
  const changes = Object.entries(fields).flatMap(([key, { control }]) => {
    const rewrite = REWRITES[control];
    return rewrite && step[key] !== undefined ? [[key, rewrite(step[key] as never, rename)]] : [];
  });
  return { ...step, ...Object.fromEntries(changes) };
}

export function columnsRead(step: Step, fields: Record<string, Field>): string[] {
  const reading = Object.entries(fields).filter(([, { control }]) => control !== 'new-column');
  const names = new Set<string>();
  withColumnNames(step, Object.fromEntries(reading), (name) => (names.add(name), name));
  return [...names];
}

/** The keys of the options that hold an expression. */
export function expressionKeys(fields: Record<string, Field>): string[] {
  return Object.keys(fields).filter((key) => ['condition', 'calculation'].includes(fields[key].control));
}

/** Where an edit gives other names to columns that the step makes: from the old names to the new. */
export function namesChanged(before: Step, after: Step, fields: Record<string, Field>): Record<string, string> {
  const pairs = Object.entries(fields).flatMap(([key, { control }]): unknown[][] => {
    if (control === 'new-column' || control === 'any-column') return [[before[key], after[key]]];
    const [old = {}, now = {}] = (control === 'texts-by-name' ? [before[key], after[key]] : []) as Record<
      string,
      string
    >[];
    return Object.keys(old).map((source) => [old[source], own(now, source)]);
  });
  return Object.fromEntries(pairs.filter(([old, now]) => old !== undefined && now !== undefined && old !== now));
}
