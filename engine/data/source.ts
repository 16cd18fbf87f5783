// From the files that an analysis names to one table: read, append, fill down, reshape, join.
import { basename } from 'node:path';
import { unknownName } from '../base/suggest.ts';
import { warningsOf, type Note } from './note.ts';
import type { DataFile } from './read/file.ts';
import type { Detected } from './read/raw.ts';
import { append, namesOfParts } from './shape/append.ts';
import { fillDown } from './shape/fill-down.ts';
import { join, keyPairs, type JoinReport } from './shape/join.ts';
import { recogniseLayout, type Layout } from './shape/layouts.ts';
import { offerToCombine, type Offer } from './shape/offer.ts';
import { reshape, type ReshapeKeys } from './shape/reshape.ts';
import type { FileSpec, JoinSpec, Part, SourceSpec } from './source-schema.ts';
import type { StepReport } from './steps/report.ts';
import type { Table } from './table.ts';

export interface Source {
  table: Table;
  warnings: string[];
  /** Of the main file, and of each joined one. */
  detected: Detected;
  joins: (JoinReport & { detected: Detected })[];
  /** How the file could become a panel, until it is reshaped. */
  layout?: Layout;
  /** How several sheets or files could become one panel, until that is settled. */
  offer?: Offer;
  /** What was understood of the main file. Their warnings are among `warnings` too. */
  notes: Note[];
  /** Once the analysis's steps are done: what each did. `table` is then their result. */
  steps?: StepReport[];
}

export interface PanelNames {
  unit?: string;
  time?: string;
}

/** `path` is where the file's options stand in the analysis. */
export type OpenFile = (spec: FileSpec, path: string, visit?: object) => Promise<DataFile>;

/** The main file, or each of its parts. */
export function mainSpecs(spec: SourceSpec): FileSpec[] {
  const specOf = ({ file = spec.file, member = spec.member, sheet = spec.sheet }: Part): FileSpec => ({
    ...spec,
    file,
    member,
    sheet,
  });
  return (spec.append?.parts ?? [{}]).map(specOf);
}

async function openMain(spec: SourceSpec, open: OpenFile, path: string): Promise<{ first: DataFile; file: DataFile }> {
  const [files, visit]: [DataFile[], object] = [[], {}];
  for (const part of mainSpecs(spec)) files.push(await open(part, path, visit));
  const [first] = files;
  if (!spec.append) return { first, file: first };
  const reading = { ...spec, decimal: first.detected.decimal ?? '.', path, placeOf: String };
  return { first, file: append(files, namesOfParts(spec.append, spec.file), spec.append, reading) };
}

function shaped(file: DataFile, spec: FileSpec, keys: ReshapeKeys, path: string, warnings: string[]): Table {
  const filled = fillDown(file.table, spec.fillDown);
  const placeOf = (row: number): string => `row ${row + 1} of the reshaped data`;
  const reading = { ...spec, decimal: file.detected.decimal ?? '.', path, placeOf };
  const table = spec.reshape ? reshape(filled, spec.reshape, keys, reading, warnings) : filled;
  const stranger = Object.keys(spec.types ?? {}).find((name) => !table.columns.has(name) && !filled.columns.has(name));
  if (stranger === undefined) return table;
  const refusal = unknownName('column', stranger, table.columns.keys(), `${path}.types`);
  refusal.context.remedies = [{ label: 'Detect all types', set: { [`${path}.types`]: null } }];
  throw refusal;
}

/** In a joined file, the period is the key that stands for the panel's time or, failing that, is no column yet. */
function keysOfJoin(spec: JoinSpec, { table }: DataFile, { time }: PanelNames): ReshapeKeys {
  const pairs = keyPairs(spec);
  const period = pairs.find(([here]) => here === time) ?? pairs.find(([, there]) => !table.columns.has(there));
  return { units: pairs.filter((pair) => pair !== period).map(([, there]) => there), time: period?.[1] };
}

export async function joinFile(
  main: Table,
  spec: JoinSpec,
  panel: PanelNames,
  open: OpenFile,
  path: string,
  warnings: string[],
): Promise<{ table: Table; report: Source['joins'][number] }> {
  const name = basename(spec.file);
  const other = await open(spec, path);
  const own = warningsOf(other.notes);
  const brought = shaped(other, spec, keysOfJoin(spec, other, panel), path, own);
  warnings.push(...own.map((warning) => `In "${name}": ${warning}`));
  const { table, report } = join(main, brought, spec, name, warnings);
  return { table, report: { ...report, detected: other.detected } };
}

export async function loadSource(spec: SourceSpec, panel: PanelNames, open: OpenFile, path = 'data'): Promise<Source> {
  const { first, file } = await openMain(spec, open, path);
  const warnings = warningsOf(file.notes);
  let table = shaped(file, spec, { units: [panel.unit ?? ''], time: panel.time }, path, warnings);
  const joins: Source['joins'] = [];
  for (const [index, entry] of (spec.join ?? []).entries()) {
    const joined = await joinFile(table, entry, panel, open, `${path}.join.${index}`, warnings);
    table = joined.table;
    joins.push(joined.report);
  }
  const offer = offerToCombine(first, file.siblings ?? [], spec);
  const layout = spec.reshape || offer ? undefined : recogniseLayout(file);
  return { table, warnings, detected: file.detected, joins, layout, offer, notes: file.notes };
}
