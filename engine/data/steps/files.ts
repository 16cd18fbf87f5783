// Steps that bring in another file, or change the table's layout.
import { basename } from 'node:path';
import { Refusal } from '../../base/refusal.ts';
import { listed } from '../../base/wording.ts';
import { enforceTableLimits } from '../read/bytes.ts';
import type { Reading } from '../read/raw.ts';
import { sharedLabels } from '../shape/append.ts';
import { pickColumn } from '../shape/pick.ts';
import { reshape } from '../shape/reshape.ts';
import { joinFile, loadSource } from '../source.ts';
import { textColumn, writtenText, type Column } from '../table.ts';
import { takenName } from './columns.ts';
import type { Outcome, StepContext } from './context.ts';
import { cellsOf, frameOf, tableOf, type Frame } from './frame.ts';
import type { StepOf } from './schema.ts';

type Pair = [upper: Column | undefined, lower: Column | undefined];

function stackedText(pair: Pair, above: number, rowCount: number): Column {
  return textColumn(rowCount, (row) => {
    const column = pair[Number(row >= above)];
    return column && writtenText(column, row < above ? row : row - above);
  });
}

function stacked(name: string, pair: Pair, above: number, rowCount: number, reading: Reading): Column {
  const given = pair.filter((column) => column !== undefined);
  const [first] = given;
  const calendarOf = (column: Column): string => (column.kind === 'time' ? column.calendar : '');
  const isPlain = (column: Column): boolean =>
    column.kind === first.kind && calendarOf(column) === calendarOf(first) && !column.spelling && !column.flaw;
  if (!given.every(isPlain)) {
    const columns = new Int32Array(rowCount).fill(1, above);
    return pickColumn(name, pair, { columns, rows: columns.map((side, row) => row - side * above) }, reading);
  }
  if (first.kind === 'text') return { ...first, ...stackedText(pair, above, rowCount) } as Column;
  const values = new Float64Array(rowCount).fill(NaN);
  pair.forEach((column, side) => column && column.kind !== 'text' && values.set(column.values, side * above));
  return { ...first, values };
}

export async function appendFile(frame: Frame, step: StepOf<'append'>, context: StepContext): Promise<Outcome> {
  const { warnings, index, open, path, mainFile } = context;
  const file = basename(step.data.file);
  const { table: other, detected, warnings: said } = await loadSource(step.data, index, open, `${path}.data`);
  warnings.push(...said.map((warning) => `In "${file}": ${warning}`));
  const [above, rowCount] = [frame.rowCount, frame.rowCount + other.rowCount];
  const names = [...new Set([...frame.slices.keys(), ...other.columns.keys()])];
  if (names.length === frame.slices.size + other.columns.size)
    throw new Refusal('append', `"${file}" has no column in common with the data. Rename the columns to match first.`);
  enforceTableLimits(rowCount, names.length + 1, 'The appended table');
  const placeOf = (row: number): string => (row < above ? `row ${row + 1}` : `row ${row - above + 1} of "${file}"`);
  const reading = { ...context.reading, placeOf };
  const columns = new Map<string, Column>();
  for (const name of names) {
    const slice = frame.slices.get(name);
    const pair: Pair = [slice && cellsOf(slice), other.columns.get(name)];
    const [upper, lower] = pair;
    const column = stacked(name, pair, above, rowCount, reading);
    if (upper && lower && upper.kind !== lower.kind && column.kind === 'text')
      warnings.push(`"${name}" holds text in only one of the two, and is now text in all rows.`);
    const valueLabels = sharedLabels(name, pair);
    const former = upper?.former && { ...upper.former, codes: new Int32Array(rowCount).fill(-1) };
    former?.codes.set(upper?.former?.codes ?? []);
    const notes = { label: upper?.label ?? lower?.label, base: upper?.base, former };
    columns.set(name, { ...column, ...notes, ...(valueLabels.size > 0 && { valueLabels }) });
  }
  if (step.source !== undefined) {
    // An earlier append may have begun the column.
    const begun = columns.get(step.source);
    const isOurs = begun?.kind === 'text' && !other.columns.has(step.source) && begun.isFileNames;
    if (begun && !isOurs) throw takenName(step.source);
    const fileOf = (row: number): string => (row >= above ? file : begun ? writtenText(begun, row) : mainFile);
    columns.set(step.source, { ...textColumn(rowCount, fileOf), isFileNames: true });
  }
  const quoted = (lacks: (name: string) => boolean): string =>
    listed(
      names.filter((name) => name !== step.source && lacks(name)).map((name) => `"${name}"`),
      20,
    );
  const [onlyHere, onlyThere] = [quoted((name) => !other.columns.has(name)), quoted((name) => !frame.slices.has(name))];
  if (onlyHere) warnings.push(`"${file}" lacks ${onlyHere}, so its rows are missing there.`);
  if (onlyThere) warnings.push(`Only "${file}" has ${onlyThere}, so the earlier rows are missing there.`);
  return { frame: frameOf({ rowCount, columns }), detected };
}

export async function joinStep(frame: Frame, step: StepOf<'join'>, context: StepContext): Promise<Outcome> {
  const { index, open, path, warnings } = context;
  const { table, report } = await joinFile(tableOf(frame), step, index, open, path, warnings);
  const { detected, ...join } = report;
  // The columns that were there stay as they are held.
  const slices = new Map([...frameOf(table).slices, ...frame.slices]);
  return { frame: { ...frame, slices }, join, detected };
}

export function reshapeStep(frame: Frame, step: StepOf<'reshape'>, { index, reading, warnings }: StepContext): Outcome {
  const keys = { units: [index.unit], time: index.time };
  return { frame: frameOf(reshape(tableOf(frame), step, keys, reading, warnings)) };
}
