// One row for each group.
import * as z from 'zod';
import { option, type OptionsOf } from '../../../base/options.ts';
import { own } from '../../../base/records.ts';
import { Refusal } from '../../../base/refusal.ts';
import { listed, counted } from '../../../base/wording.ts';
import { yearsOf } from '../../expression/functions.ts';
import { numbersOf, numberColumn } from '../../expression/values.ts';
import type { TitleOf } from '../../expression/words.ts';
import { groupRows, forEachGroup, STATISTICS } from '../../group-statistics.ts';
import type { RowsByLevel } from '../../grouping.ts';
import { indexColumnsOf, unitColumnsOf } from '../../index-columns.ts';
import { naturally } from '../../levels.ts';
import { type Column, type TextColumn, isMissing, takeCells, refuseFlawed, isComplete } from '../../table.ts';
import { type StepContext, type StepOutcome, defineStep } from '../declaration.ts';
import { type Frame, columnOf, sliceOf, frameOf } from '../frame.ts';
import { columnName } from '../options.ts';
import { rowsBecame } from '../wording.ts';

const statisticSchema = z.enum(['mean', 'median', 'sum', 'first', 'last', 'min', 'max']);
type CollapseStatistic = z.infer<typeof statisticSchema>;

const STATISTIC_LABELS: Record<CollapseStatistic, string> = {
  mean: 'Mean',
  median: 'Median',
  sum: 'Sum',
  first: 'First',
  last: 'Last',
  min: 'Lowest',
  max: 'Highest',
};

const STATISTIC_WORDS = {
  mean: 'means',
  median: 'medians',
  sum: 'sums',
  first: 'first values',
  last: 'last values',
  min: 'lowest values',
  max: 'highest values',
};

const cutSchema = z.strictObject({ column: columnName, length: z.int().min(1), from: z.int().optional() });
type PeriodCut = z.infer<typeof cutSchema>;

const collapseOptions = {
  periods: option(cutSchema.optional(), 'period-cut', {
    label: 'Periods',
    help: 'First cuts one of `by` into periods of a `length`, which are named by their start; one starts at `from`.',
    shownWhen: { periods: 'given' },
  }),
  statistic: option(statisticSchema.optional(), 'choice', {
    label: 'Statistic',
    help: 'Of each column of numbers. Text that varies in a group is dropped with a warning.',
    choices: STATISTIC_LABELS,
    whenAbsent: 'mean',
  }),
  by: option(z.array(columnName).min(1), 'ticked-columns', { label: 'One row for each', help: 'The groups.' }),
  statistics: option(z.record(z.string(), statisticSchema).optional(), 'choices-by-column', {
    label: 'Other statistics for some variables',
    help: 'In place of `statistic`.',
    choices: STATISTIC_LABELS,
    advanced: true,
  }),
};

type Collapsing = OptionsOf<typeof collapseOptions>;

function periodStarts(column: Column, { column: name, length, from = 0 }: PeriodCut, warnings: string[]): Column {
  const times = column.kind === 'time' ? yearsOf(column) : numbersOf(column, { type: 'name', name });
  const startOf = (time: number): number => from + Math.floor((time - from) / length) * length;
  const counts = new Map<number, number>();
  for (const time of new Set(times))
    if (Number.isFinite(time)) counts.set(startOf(time), (counts.get(startOf(time)) ?? 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b), 0);
  const short = [...counts].filter(([, count]) => count < most).sort(([a], [b]) => a - b);
  if (short.length > 0) {
    const named = listed(short.map(([start, count]) => `${start} (${count})`));
    warnings.push(`A full period has ${most} values of "${name}", but fewer are in the one from ${named}.`);
  }
  return numberColumn(times.map(startOf));
}

function placesOfLabels({ codes, levels }: TextColumn, order = levels.toSorted(naturally)): Float64Array {
  const places = new Map(order.map((label, place) => [label, place]));
  return Float64Array.from(codes, (code) => places.get(levels[code]) ?? NaN);
}

/** "First" and "last" follow the time within a unit, however the file is sorted. Units keep the file's order. */
function inTimeOrder(frame: Frame, { index }: StepContext): Int32Array | undefined {
  if (index.time === undefined || !indexColumnsOf(index).every((name) => frame.slices.has(name))) return undefined;
  const [units, times] = [unitColumnsOf(index).map((name) => columnOf(frame, name)), columnOf(frame, index.time)];
  const places = times.kind === 'text' ? placesOfLabels(times, index.periods) : times.values;
  const { starts, rows } = groupRows(units, frame.rowCount);
  const order = new Int32Array(frame.rowCount).map((_, row) => row);
  for (let group = 0; group + 1 < starts.length; group++) {
    const slots = rows.subarray(starts[group], starts[group + 1]).filter((row) => Number.isFinite(places[row]));
    slots.toSorted((a, b) => places[a] - places[b]).forEach((row, i) => (order[slots[i]] = row));
  }
  return order;
}

/** For each group, its first or last row that has a value; -1 if none has. */
function presentRows(column: Column, { starts, rows }: RowsByLevel, end: 'first' | 'last'): Int32Array {
  const isPresent = (row: number): boolean => !isMissing(column.spelling ?? column, row);
  return starts.subarray(0, -1).map((start, group) => {
    const members = rows.subarray(start, starts[group + 1]);
    return (end === 'first' ? members.find(isPresent) : members.findLast(isPresent)) ?? -1;
  });
}

function ifConstant(column: Column, groups: RowsByLevel): Column | undefined {
  const shown = column.spelling ?? column;
  const cells = shown.kind === 'text' ? shown.codes : shown.values;
  const firsts = presentRows(column, groups, 'first');
  const { starts, rows } = groups;
  for (let group = 0; group < firsts.length; group++)
    for (let i = starts[group]; i < starts[group + 1]; i++)
      if (cells[rows[i]] !== cells[firsts[group]] && !isMissing(shown, rows[i])) return undefined;
  return takeCells(column, firsts);
}

/** Undefined for a column that has no such statistic and varies within a group. */
function summarised(
  name: string,
  column: Column,
  groups: RowsByLevel,
  usual: CollapseStatistic,
  chosen?: CollapseStatistic,
): Column | undefined {
  const statistic = chosen ?? usual;
  if (!chosen && (column.kind !== 'number' || column.flaw)) return ifConstant(column, groups);
  refuseFlawed(column);
  if (statistic === 'first' || statistic === 'last') return takeCells(column, presentRows(column, groups, statistic));
  const isExtreme = statistic === 'min' || statistic === 'max';
  if (column.kind === 'text' || (column.kind === 'time' && !isExtreme)) {
    const message = `"${name}" holds ${column.kind === 'text' ? 'text' : 'dates'}, which has no ${statistic}. Choose "first" or "last".`;
    throw new Refusal('not-numeric', message);
  }
  // Codes that do not vary keep their spelling and labels.
  const constant = statistic !== 'sum' && ifConstant(column, groups);
  if (constant) return constant;
  const values = new Float64Array(groups.starts.length - 1).fill(NaN);
  forEachGroup(column.values, groups, (present, _, group) => {
    if (present.length > 0) values[group] = STATISTICS[statistic](present);
  });
  return isExtreme ? { ...column, values, spelling: undefined } : { kind: 'number', values, label: column.label };
}

function collapsed(frame: Frame, step: Collapsing, context: StepContext): StepOutcome {
  const { by, statistic = 'mean', statistics = {}, periods } = step;
  const { warnings } = context;
  for (const name of Object.keys(statistics)) sliceOf(frame, name);
  if (periods && !by.includes(periods.column))
    throw new Refusal('collapse', `The periods are cut from "${periods.column}". List it in "by" too.`);
  const keys = by.map((name) => {
    const column = columnOf(frame, name);
    return name === periods?.column ? { ...periodStarts(column, periods, warnings), label: column.label } : column;
  });
  const needsOrder = [statistic, ...Object.values(statistics)].some((name) => name === 'first' || name === 'last');
  const groups = groupRows(keys, frame.rowCount, needsOrder ? inTimeOrder(frame, context) : undefined);
  if (groups.rows.length === 0)
    throw new Refusal('no-rows', `There would be no rows left, since none has ${listed(by)}. Choose other groups.`);
  if (groups.rows.length < frame.rowCount) {
    const partial = by.filter((_, j) => !isComplete(keys[j].spelling ?? keys[j])).map((name) => `"${name}"`);
    warnings.push(`Left out: ${counted(frame.rowCount - groups.rows.length, 'row')} without ${partial.join(' or ')}.`);
  }
  const leaders = groups.starts.subarray(0, -1).map((start) => groups.rows[start]);
  const columns = new Map<string, Column>();
  const varying: string[] = [];
  for (const name of frame.slices.keys()) {
    const column = by.includes(name)
      ? takeCells(keys[by.indexOf(name)], leaders)
      : summarised(name, columnOf(frame, name), groups, statistic, own(statistics, name));
    if (column) columns.set(name, { ...column, former: undefined });
    else varying.push(`"${name}"`);
  }
  if (varying.length > 0) warnings.push(`Dropped, as text or dates that vary within a group: ${listed(varying, 20)}.`);
  return { frame: frameOf({ rowCount: leaders.length, columns }) };
}

function collapsingInWords({ by, statistic = 'mean', statistics = {}, periods }: Collapsing, titleOf: TitleOf): string {
  const start = periods?.from === undefined ? '' : ` from ${periods.from}`;
  const groups = by.map((name) =>
    name === periods?.column ? `${titleOf(name)} in periods of ${periods.length}${start}` : titleOf(name),
  );
  const others = Object.entries(statistics).map(([name, own]) => `${STATISTIC_WORDS[own]} of ${titleOf(name)}`);
  return `Took ${STATISTIC_WORDS[statistic]} by ${listed(groups)}${others.length > 0 ? `, but ${listed(others, Infinity)}` : ''}`;
}

export const collapseStep = defineStep({
  id: 'collapse',
  label: 'Collapse into groups',
  help: 'Gives one row for each group.',
  group: 'Table',
  options: collapseOptions,
  remakesRows: true,
  apply: collapsed,
  resolved: (step) => ({ ...step, statistic: step.statistic ?? 'mean' }),
  propose: ({ index }) => ({ by: unitColumnsOf(index) }),
  words: (step, { report, titleOf }) => ({ action: collapsingInWords(step, titleOf), effect: rowsBecame(report) }),
  defines({ by, statistic = 'mean', statistics, periods }, { name }, titleOf) {
    if (by.includes(name)) return undefined;
    const taken = STATISTIC_WORDS[own(statistics, name) ?? statistic];
    return periods ? `${taken} over ${periods.length} periods` : `${taken} by ${listed(by.map(titleOf))}`;
  },
});
