// Steps that make, rename or remove a column.
import { Refusal } from '../../base/refusal.ts';
import { own } from '../../base/records.ts';
import { enforceTableLimits } from '../read/bytes.ts';
import { absenceWarning } from '../expression/absent-values.ts';
import { parseExpression } from '../expression/parse.ts';
import { numberColumn } from '../expression/values.ts';
import { groupRows } from '../group-statistics.ts';
import { levelsOf } from '../levels.ts';
import { cellText, isMissing, refuseFlawed, rowsWhere, textColumn, writtenText, type Column } from '../table.ts';
import { cellTest, retyped } from './cells.ts';
import type { Outcome, StepContext } from './context.ts';
import { evaluateIn } from './evaluation.ts';
import { columnOf, sliceOf, withColumn, type Frame } from './frame.ts';
import type { Effect } from './report.ts';
import type { CellValue, StepOf } from './schema.ts';

function countRows(rowCount: number, holds: (row: number) => boolean): number {
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (holds(row)) count++;
  return count;
}

function differences(before: Column, after: Column, rowCount: number): number {
  if (before.kind === 'number' && after.kind === 'number')
    return countRows(rowCount, (row) => !Object.is(before.values[row] + 0, after.values[row] + 0));
  return countRows(rowCount, (row) => cellText(before, row) !== cellText(after, row));
}

function store(frame: Frame, name: string, column: Column): Outcome {
  const { rowCount, slices } = frame;
  enforceTableLimits(rowCount, slices.size + 1, 'The table');
  const effect: Effect = {
    missing: countRows(rowCount, (row) => isMissing(column, row)),
    changed: slices.has(name) ? differences(columnOf(frame, name), column, rowCount) : undefined,
  };
  return { frame: withColumn(frame, name, column), ...effect };
}

export function compute(given: Frame, { name, expression, label }: StepOf<'compute'>, context: StepContext): Outcome {
  const { frame, column, usedIndex } = evaluateIn(given, parseExpression(expression), context);
  return { ...store(frame, name, { ...column, label, former: undefined }), usedIndex };
}

export function takenName(name: string): Refusal {
  return new Refusal('name-taken', `There is already a column "${name}". Choose another name.`);
}

export function rename(frame: Frame, { columns }: StepOf<'rename'>): Outcome {
  for (const name of Object.keys(columns)) sliceOf(frame, name);
  const slices: Map<string, ReturnType<typeof sliceOf>> = new Map();
  for (const [former, slice] of frame.slices) {
    const name = own(columns, former) ?? former;
    if (slices.has(name)) throw takenName(name);
    slices.set(name, slice);
  }
  return { frame: { ...frame, slices } };
}

export function remove(frame: Frame, { columns }: StepOf<'remove'>): Outcome {
  for (const name of columns) sliceOf(frame, name);
  const slices = new Map([...frame.slices].filter(([name]) => !columns.includes(name)));
  if (slices.size === 0) throw new Refusal('no-columns', 'There would be no columns left. Remove fewer.');
  return { frame: { ...frame, slices } };
}

/** The keys that name a level: as it is written, and by its label. */
function keysOf(column: Column, row: number): string[] {
  const written = writtenText(column, row);
  return [written, (column.kind === 'text' && column.levelLabels?.get(written)) || cellText(column, row)];
}

export function recode(frame: Frame, step: StepOf<'recode'>, { warnings }: StepContext): Outcome {
  const column = columnOf(frame, step.column);
  const isNumeric = column.kind === 'number' && !column.spelling;
  const values = new Map(Object.entries(step.values));
  const byNumber = new Map([...values.keys()].map((key) => [key.trim() && isNumeric ? Number(key) : NaN, key]));
  const { starts, rows } = groupRows([column], frame.rowCount);
  const present = new Set<string>();
  const results = Array.from(starts.subarray(0, -1), (start) => {
    const row = rows[start];
    const number = column.kind === 'number' ? column.values[row] : NaN;
    const key = keysOf(column, row).find((name) => values.has(name)) ?? (isNumeric ? byNumber.get(number) : undefined);
    present.add(key ?? cellText(column, row));
    const given = key === undefined ? step.otherwise : values.get(key);
    // A stray word is text, but the figures beside it are still numbers.
    const unchanged = Number.isFinite(number) && (isNumeric || column.flaw) ? number : writtenText(column, row);
    const value: CellValue = given === undefined ? unchanged : given === '' ? null : given;
    return { value, text: given === undefined ? keysOf(column, row)[1] : String(given ?? '') };
  });
  warnings.push(...absenceWarning(step.column, [...values.keys()], present));
  const levels = new Int32Array(frame.rowCount).fill(-1);
  results.forEach((_, level) =>
    rows.subarray(starts[level], starts[level + 1]).forEach((row) => (levels[row] = level)),
  );
  const isText = results.some(({ value }) => typeof value === 'string');
  const result = isText
    ? textColumn(frame.rowCount, (row) => results[levels[row]]?.text)
    : numberColumn(Float64Array.from(levels, (level) => Number(results[level]?.value ?? NaN)));
  // A word that is left among figures must not turn them into indicators.
  if (isText && column.flaw && step.otherwise === undefined) refuseFlawed(column);
  const name = step.name ?? step.column;
  if (name !== step.column && frame.slices.has(name)) throw takenName(name);
  return store(frame, name, { ...result, ...(name === step.column && { label: column.label }) });
}

export function setBase(frame: Frame, step: StepOf<'base'>): Outcome {
  const column = columnOf(frame, step.column);
  const rows = rowsWhere(frame.rowCount, cellTest(column, step.level)).subarray(0, 1);
  if (rows.length === 0)
    throw new Refusal('unknown-level', `No row of "${step.column}" has "${step.level}". Choose another base level.`);
  const { column: whole, rows: kept } = sliceOf(frame, step.column);
  const slice = { column: { ...whole, base: levelsOf(column, rows).nameOf(0) }, rows: kept };
  return { frame: { ...frame, slices: new Map(frame.slices).set(step.column, slice) } };
}

export function setType(frame: Frame, { column, type }: StepOf<'type'>, { reading }: StepContext): Outcome {
  const declared = { ...reading, types: { [column]: type } };
  return store(frame, column, retyped(column, columnOf(frame, column), frame.rowCount, declared));
}
