// A step as a sentence with its effect, for the window, the report and the scripts. Columns go by their names at that step.
import { capitalised, counted, grouped, listed } from '../../base/wording.ts';
import type { StepReport } from '../../data/steps/report.ts';
import type { CellValue, Step, StepOf } from '../../data/steps/schema.ts';
import { adjustmentOf, conditionInWords, parsed, type TitleOf } from '../titles.ts';

export interface StepWords {
  action: string;
  effect?: string;
}

export const STATISTIC_WORDS = {
  mean: 'means',
  median: 'medians',
  sum: 'sums',
  first: 'first values',
  last: 'last values',
  min: 'lowest values',
  max: 'highest values',
};

const fileName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
const shown = (value: CellValue): string =>
  value === null || value === '' ? 'missing' : typeof value === 'number' ? String(value) : `“${value}”`;

function selection(
  { step, where }: StepOf<'keep' | 'drop'>,
  report: StepReport | undefined,
  isFull: boolean,
  titleOf: TitleOf,
): StepWords {
  const condition = conditionInWords(where, titleOf);
  const action = `${step === 'keep' ? 'Kept' : 'Dropped'} rows where ${condition}`;
  if (!report) return { action };
  const { rowsBefore, rows, unitsGone = 0, wereAggregates } = report;
  const gone = counted(rowsBefore - rows, 'row');
  if (wereAggregates)
    return {
      action: `Dropped ${counted(unitsGone, 'aggregate')}${isFull ? `, ${step === 'keep' ? 'keeping' : 'the'} rows where ${condition}` : ''}`,
      effect: gone,
    };
  const units = unitsGone > 0 ? `, with ${counted(unitsGone, 'whole unit')}` : '';
  if (rows === rowsBefore) return { action, effect: 'no row dropped' };
  return { action, effect: `${gone} dropped${units}` };
}

function cellsAffected({ changed, missing }: StepReport): string | undefined {
  const parts = [
    changed !== undefined && `${counted(changed, 'cell')} changed`,
    missing && `${grouped(missing)} missing`,
  ];
  return parts.filter(Boolean).join(', ') || undefined;
}

/** “a” and “b” to “c”; all others to missing */
export function recodingInWords({ values, otherwise }: StepOf<'recode'>, most: number): string {
  const sources = new Map<CellValue, string[]>();
  for (const [old, value] of Object.entries(values)) sources.set(value, [...(sources.get(value) ?? []), `“${old}”`]);
  const changes = [...sources].map(([value, olds]) => `${listed(olds, most)} to ${shown(value)}`);
  const more = changes.length > most ? [`${grouped(changes.length - most)} more`] : [];
  const rest = otherwise === undefined ? [] : [`all others to ${shown(otherwise)}`];
  return [...changes.slice(0, most), ...more, ...rest].join('; ');
}

function computing({ name, expression: source }: StepOf<'compute'>, isInPlace: boolean): string {
  const expression = parsed(source);
  const adjustment = expression && adjustmentOf(expression, String);
  if (adjustment?.subject.type !== 'name')
    return `${isInPlace ? `Replaced ${name} by` : `Computed ${name} =`} ${conditionInWords(source, String)}`;
  const { subject, verb, manner } = adjustment;
  return `${capitalised(verb)} ${subject.name}${manner}${subject.name === name ? '' : `, as ${name}`}`;
}

function collapsing(
  { by, statistic = 'mean', statistics = {}, periods }: StepOf<'collapse'>,
  titleOf: TitleOf,
): string {
  const start = periods?.from === undefined ? '' : ` from ${periods.from}`;
  const groups = by.map((name) =>
    name === periods?.column ? `${titleOf(name)} in periods of ${periods.length}${start}` : titleOf(name),
  );
  const others = Object.entries(statistics).map(([name, own]) => `${STATISTIC_WORDS[own]} of ${titleOf(name)}`);
  return `Took ${STATISTIC_WORDS[statistic]} by ${listed(groups)}${others.length > 0 ? `, but ${listed(others, Infinity)}` : ''}`;
}

/** Without a report, as for a step that is off or was not reached, there is no effect. `isFull` shortens no list. */
export function stepWords(step: Step, report?: StepReport, isFull = false, titleOf: TitleOf = String): StepWords {
  const most = isFull ? Infinity : 4;
  const rowsLeft = report && `${counted(report.rowsBefore, 'row')} became ${grouped(report.rows)}`;
  const cells = report && cellsAffected(report);
  switch (step.step) {
    case 'keep':
    case 'drop':
      return selection(step, report, isFull, titleOf);
    case 'compute':
      return { action: computing(step, report?.changed !== undefined), effect: cells };
    case 'edit': {
      const keys = Object.entries(step.where).map(([name, value]) => `${titleOf(name)} is ${shown(value)}`);
      const action = `Set ${titleOf(step.column)} to ${shown(step.value)} where ${listed(keys, Infinity)}`;
      return { action, effect: report?.cell && `it was ${report.cell.was || 'missing'}` };
    }
    case 'rename':
      return {
        action: `Renamed ${listed(
          Object.entries(step.columns).map((pair) => pair.join(' to ')),
          most,
        )}`,
      };
    case 'remove':
      return { action: `Removed ${listed(step.columns, most)}` };
    case 'recode': {
      const { column, name = column } = step;
      const target = name === column ? '' : ` as ${titleOf(name)}`;
      return { action: `Recoded ${titleOf(column)}${target} (${recodingInWords(step, most)})`, effect: cells };
    }
    case 'base':
      return { action: `Made ${shown(step.level)} the base level of ${titleOf(step.column)}` };
    case 'type':
      return { action: `Read ${step.column} as ${step.type === 'text' ? 'text' : `${step.type}s`}`, effect: cells };
    case 'append':
      return {
        action: `Appended ${fileName(step.data.file)}`,
        effect: report && `${counted(report.rows - report.rowsBefore, 'row')} added`,
      };
    case 'collapse':
      return { action: collapsing(step, titleOf), effect: rowsLeft };
    case 'index':
      return {
        action: `Took ${step.unit} as the unit${step.time ? ` and ${step.time} as the time` : ''} for later steps`,
      };
    case 'join': {
      const keys = Array.isArray(step.on) ? step.on : Object.keys(step.on);
      const { columns = [], matched = 0, unmatched = 0 } = report?.join ?? {};
      const effect = `${listed(columns.map(titleOf), most)}; ${counted(matched, 'row')} matched, ${grouped(unmatched)} did not`;
      return { action: `Joined ${fileName(step.file)} by ${listed(keys.map(titleOf))}`, effect: report && effect };
    }
    case 'reshape':
      return { action: 'Reshaped into a row for each unit and period', effect: rowsLeft };
  }
}

export interface StepResult {
  /** Its place among all steps, from 1, as warnings give it. */
  number: number;
  step: Step['step'];
  sentence: string;
  /** Rows after it. */
  rows: number;
}

/** Of the steps that are switched on. */
export function stepResults(steps: readonly Step[], reports: readonly StepReport[]): StepResult[] {
  return steps.flatMap((step, position) => {
    const { action, effect } = stepWords(step, reports[position], true);
    const sentence = `${action}${effect ? `: ${effect}` : ''}.`;
    return step.off ? [] : [{ number: position + 1, step: step.step, sentence, rows: reports[position].rows }];
  });
}

export const stepLines = (steps: readonly StepResult[] = []): string[] =>
  steps.map(({ number, sentence }) => `Step ${number}. ${sentence}`);
