// Puts a correction where its cell enters the data, so that all that is made from the cell follows.
import { unlessRefused, Refusal } from '../../base/refusal.ts';
import type { PanelSpec } from '../panel.ts';
import { isMarker } from '../read/cells/markers.ts';
import { parseNumber } from '../read/cells/numbers.ts';
import { findColumn, refuseFlawed, type Column, type Table } from '../table.ts';
import { cellTest, cellValue, storedNumber } from './cells.ts';
import { columnsWritten, kindOf } from './index.ts';
import { editStep } from './kinds/edit.ts';
import { indexAt, nameBefore } from './names.ts';
import type { Prepared } from './preparation.ts';
import { keysOfRows, lookUpIn, rowsIn } from './row-keys.ts';
import type { CellValue, Correction, Step } from './step.ts';

/** A cell of the table after some steps, and the value that it is to have. */
export interface NewValue {
  row: number;
  column: string;
  value: CellValue;
}

interface Road extends Pick<Prepared, 'reports' | 'columnNames'> {
  steps: readonly Step[];
  panel: PanelSpec;
  tableAfter(count: number): Promise<Table>;
}

const isCorrecting = (step?: Step): step is Step & { cells: Correction[] } => step?.step === editStep.id && !step.off;

/** Either decimal mark is taken, unless the two would give different numbers. */
function numberOrText(text: string): CellValue {
  const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
  if (!text.includes('.') && Number.isFinite(withPoint) && Number.isFinite(withComma) && withPoint !== withComma)
    throw new Refusal('not-numeric', `"${text}" could be ${withPoint} or ${withComma}. Write it as one of those.`);
  return [withPoint, withComma].find(Number.isFinite) ?? text;
}

/** Refuses what the column cannot hold. */
export function typedValue(name: string, column: Column, typed: string): CellValue {
  if (column.flaw?.code !== 'stray-text') refuseFlawed(column);
  const text = typed.trim();
  if (text === '' || (column.kind !== 'text' && isMarker(text))) return null;
  const value = column.kind !== 'number' || (column.spelling && !column.flaw) ? text : numberOrText(text);
  if (column.kind !== 'text') storedNumber(name, column, value);
  return value;
}

/** Each cell as it is before the step at `position`; nothing for one that enters there. */
async function beforeStep(cells: NewValue[], position: number, road: Road): Promise<(NewValue | undefined)[]> {
  const [step, { rows, rowsBefore }] = [road.steps[position], road.reports[position]];
  const kind = kindOf(step);
  if (step.off) return cells;
  if (kind.remakesRows || kind.readsParts) return cells.map(() => undefined);
  let places = cells.map(({ row }) => (kind.addsRows && row >= rowsBefore ? -1 : row));
  if (rows < rowsBefore) {
    const [table, earlier] = [await road.tableAfter(position + 1), await road.tableAfter(position)];
    places = rowsIn(earlier, table, places, indexAt(road.steps, position, road.panel), kind.makes?.(step));
  }
  const written = kind.leavesValues ? [] : columnsWritten(step);
  const table = cells.some(({ column }) => written.includes(column)) ? await road.tableAfter(position) : undefined;
  return cells.map((cell, i) => {
    const column = nameBefore([step], cell.column);
    if (places[i] < 0 || !road.columnNames[position].includes(column)) return undefined;
    if (!table || !written.includes(column)) return { ...cell, row: places[i], column };
    const held = findColumn(table, column);
    const value = kind.valueBefore?.(step, cell.value, held);
    const typed = value === undefined ? value : unlessRefused(() => typedValue(column, held, String(value ?? '')));
    return typed === undefined ? undefined : { row: places[i], column, value: typed };
  });
}

/** Older corrections of the same cells give way. Where the cells are corrected `earlier`, keys among them are followed. */
function givingWay(older: Correction[], table: Table, cells: NewValue[], isEarlier: boolean): Correction[] {
  const values = new Map(cells.map(({ row, column, value }) => [`${row} ${column}`, value]));
  const wanted = older.map(({ where }) => where);
  const found = lookUpIn(table, wanted);
  return older.flatMap((correction, i) => {
    const [row] = found[i];
    if (values.has(`${row} ${correction.column}`)) return [];
    const keys = Object.entries(correction.where).map(([name, value]) =>
      isEarlier && values.has(`${row} ${name}`) ? [name, values.get(`${row} ${name}`)] : [name, value],
    );
    return { ...correction, where: Object.fromEntries(keys) };
  });
}

/** A cell that gets back what it had needs none. */
function correctionsOf(table: Table, given: NewValue[], index: PanelSpec): Correction[] {
  const cells = given.filter(({ row, column, value }) => !cellTest(findColumn(table, column), value)(row));
  const [rows, columns] = [cells.map(({ row }) => row), [...new Set(cells.map(({ column }) => column))]];
  const keys = keysOfRows(table, rows, index, columns);
  return cells.map(({ row, column, value }, i) => {
    const was = cellValue(findColumn(table, column), row);
    return { where: keys[i], column, value, was };
  });
}

/** The steps with these cells corrected, which are those of the table after all the steps that `road` has reports of. */
export async function withCorrections(given: NewValue[], road: Road): Promise<Step[]> {
  const steps = [...road.steps];
  let cells = given;
  // From the end, so that a step that comes or goes moves none that is still to be visited.
  for (let position = road.reports.length; cells.length > 0; position--) {
    const traced = position > 0 ? await beforeStep(cells, position - 1, road) : [];
    const entering = cells.filter((_, i) => !traced[i]);
    const passing = cells.filter((_, i) => traced[i]);
    const next = road.steps[position];
    if (entering.length > 0 || isCorrecting(next)) {
      const table = await road.tableAfter(position);
      const older = isCorrecting(next)
        ? givingWay(givingWay(next.cells, table, entering, false), table, passing, true)
        : [];
      const all = [...older, ...correctionsOf(table, entering, indexAt(road.steps, position, road.panel))];
      steps.splice(
        position,
        Number(isCorrecting(next)),
        ...(all.length > 0 ? [{ step: editStep.id, cells: all }] : []),
      );
    }
    cells = traced.filter((cell) => cell !== undefined);
  }
  return steps;
}

/** Neighbouring corrections as one step, as far as none changes a key by which a later one finds its row. */
export function withRunsMerged(steps: readonly Step[]): Step[] {
  const merged: Step[] = [];
  let run: Map<string, Correction> | undefined;
  let changed = new Set<string>();
  for (const step of steps) {
    const cells = isCorrecting(step) ? step.cells : [];
    if (!run || cells.length === 0 || cells.some(({ where }) => Object.keys(where).some((key) => changed.has(key)))) {
      [run, changed] = [cells.length > 0 ? new Map() : undefined, new Set()];
      merged.push(step);
    }
    for (const cell of cells) {
      run?.set(JSON.stringify([cell.where, cell.column]), cell);
      changed.add(cell.column);
    }
    if (run) merged[merged.length - 1] = { step: editStep.id, cells: [...run.values()] };
  }
  return merged;
}
