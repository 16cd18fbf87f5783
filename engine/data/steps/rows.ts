// Keeping and dropping rows.
import { Refusal } from '../../base/refusal.ts';
import { allRows } from '../../numerics/vectors.ts';
import { aggregatesIn } from '../aggregates.ts';
import { parseExpression } from '../expression/parse.ts';
import { numbersOf } from '../expression/values.ts';
import { groupRows } from '../group-statistics.ts';
import { rowsWhere, writtenText } from '../table.ts';
import { retyped } from './cells.ts';
import type { Outcome, StepContext } from './context.ts';
import { evaluateIn } from './evaluation.ts';
import { cellsOf, columnOf, withColumn, withRows, type Frame } from './frame.ts';
import type { Effect } from './report.ts';
import type { StepOf } from './schema.ts';

function unitsLost(frame: Frame, stays: (row: number) => boolean, dropped: number, unit: string): Effect {
  if (!frame.slices.has(unit)) return {};
  const units = columnOf(frame, unit);
  if (units.flaw && !units.spelling) return {};
  const { starts, rows } = groupRows([units], frame.rowCount);
  const gone = allRows(starts.length - 1).filter((g) => !rows.subarray(starts[g], starts[g + 1]).some(stays));
  const aggregates = new Set(gone.length > 0 ? aggregatesIn(units) : []);
  const wereAggregates =
    aggregates.size > 0 &&
    gone.every((g) => aggregates.has(writtenText(units, rows[starts[g]]))) &&
    gone.reduce((total, g) => total + starts[g + 1] - starts[g], 0) === dropped;
  return { unitsGone: gone.length, wereAggregates };
}

/** A column is mended if its stray words went with the rows. */
function mended(frame: Frame, context: StepContext): Frame {
  return [...frame.slices].reduce((result, [name, slice]) => {
    if (slice.column.flaw?.code !== 'stray-text') return result;
    const column = retyped(name, cellsOf(slice), frame.rowCount, context.reading);
    return column.flaw || column.kind !== slice.column.kind ? result : withColumn(result, name, column);
  }, frame);
}

export function selectRows(given: Frame, step: StepOf<'keep' | 'drop'>, context: StepContext): Outcome {
  const condition = parseExpression(step.where);
  const { frame, column, usedIndex } = evaluateIn(given, condition, context);
  const truth = numbersOf(column, condition);
  const stays = (row: number): boolean => Boolean(truth[row]) === (step.step === 'keep');
  const kept = rowsWhere(frame.rowCount, stays);
  if (kept.length === 0)
    throw new Refusal('no-rows', ['There would be no rows left. Change the condition.', ...context.warnings].join(' '));
  if (kept.length === frame.rowCount) return { frame, usedIndex };
  const lost = unitsLost(frame, stays, frame.rowCount - kept.length, context.index.unit);
  return { frame: mended(withRows(frame, kept), context), usedIndex, ...lost };
}
