// Expressions between steps, where the rows need not make a panel yet.
import { Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { allRows } from '../../numerics/vectors.ts';
import { absentValues } from '../expression/absent-values.ts';
import { evaluate } from '../expression/evaluate.ts';
import { needsOf } from '../expression/functions.ts';
import type { Expression } from '../expression/parse.ts';
import type { Scope } from '../expression/scope.ts';
import { numberColumn } from '../expression/values.ts';
import { indexPanel, type Panel } from '../panel.ts';
import { sampleOf, type Sample } from '../sample.ts';
import { takeCells, type Column } from '../table.ts';
import type { StepContext } from './context.ts';
import { columnOf, frameOf, tableOf, withRows, type Frame } from './frame.ts';

/** No reader gives a column an empty name. */
const ROW_NUMBERS = '';

function tooEarly(): never {
  const message =
    'Values from models and neighbours exist only after the steps. Use them in a derived variable ("variables") or in the estimation sample.';
  throw new Refusal('step-order', message);
}

function evaluateOver(frame: Frame, expression: Expression, whole: Sample, warnings: string[]): Column {
  const taken = new Map<string, Column>();
  const column = (name: string): Column => {
    const cells = taken.get(name) ?? columnOf(frame, name);
    taken.set(name, cells);
    return cells;
  };
  const scope: Scope = { whole, column, neighbours: tooEarly, modelSeries: tooEarly };
  const result = evaluate(expression, scope);
  warnings.push(...absentValues(expression, column));
  return result;
}

/** A panel of the index's columns and the numbers of their rows. */
function panelOf(frame: Frame, { index }: StepContext): Panel {
  const names = [index.unit, index.time].filter((name) => name !== undefined);
  const lacking = names.find((name) => !frame.slices.has(name));
  if (lacking !== undefined) {
    const message = `Lags and unit functions need the panel, but there is no column "${lacking}" at this step. Put an "index" step before it, or move it later.`;
    throw new Refusal('step-order', message);
  }
  const columns = new Map(names.map((name) => [name, columnOf(frame, name)]));
  columns.set(ROW_NUMBERS, numberColumn(new Float64Array(allRows(frame.rowCount))));
  return indexPanel({ rowCount: frame.rowCount, columns }, { ...index, repeated: 'refuse' });
}

/** Repeated pairs are settled as the panel says, by the first step that cannot do with them. */
function indexed(frame: Frame, context: StepContext): { frame: Frame; panel: Panel } {
  try {
    return { frame, panel: panelOf(frame, context) };
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== 'repeated-pair') throw error;
    // If they are to be refused, this does so with all the columns in view.
    const { table, warnings } = indexPanel(tableOf(frame), context.index);
    context.warnings.push(...warnings);
    const settled = frameOf(table);
    return { frame: settled, panel: panelOf(settled, context) };
  }
}

export function evaluateIn(
  given: Frame,
  expression: Expression,
  context: StepContext,
): { frame: Frame; column: Column; usedIndex?: boolean } {
  const { warnings } = context;
  const needs = needsOf(expression);
  if (needs.has('models') || needs.has('neighbours')) tooEarly();
  // Functions that do not need the index read only the number of rows.
  if (!needs.has('index'))
    return { frame: given, column: evaluateOver(given, expression, { size: given.rowCount } as Sample, warnings) };
  const { frame, panel } = indexed(given, context);
  const whole = sampleOf(panel, panel.order);
  const numbers = panel.table.columns.get(ROW_NUMBERS);
  if (whole.size === frame.rowCount || numbers?.kind !== 'number')
    return { frame, column: evaluateOver(frame, expression, whole, warnings), usedIndex: true };
  const rows = Int32Array.from(numbers.values);
  const places = new Int32Array(frame.rowCount).fill(-1);
  rows.forEach((row, place) => (places[row] = place));
  warnings.push(`The result is missing in ${counted(frame.rowCount - rows.length, 'row')} without a unit or time.`);
  const column = takeCells(evaluateOver(withRows(frame, rows), expression, whole, warnings), places);
  return { frame, column, usedIndex: true };
}
