// Which entries of an analysis a request must wait for. The others stay pending unless they are known or quick.
import type { Failure } from '../../report/results.ts';
import { modelNames } from '../document/model-names.ts';
import type { Excerpt } from '../requests/schemas.ts';
import type { Analysis } from '../document/schema.ts';

export type Part = 'models' | 'tests' | 'guides' | 'summaries' | 'simulations' | 'tables';

/** A model stands for its copies too. */
export interface Entry {
  part: Part;
  index: number;
}

export interface Priority {
  /** Without it, all is needed. */
  focus?: Pick<Excerpt, 'part' | 'index'>;
  /** Whether a model comes with its tests, as in its table. */
  withTests?: boolean;
  /** How long the entries that are not needed may take together. */
  graceMs?: number;
  isSuperseded?: () => boolean;
}

export const pendingResult = (name: string): Failure => ({
  name,
  error: { code: 'pending', message: 'This is still being computed.' },
});

export const isPending = (result?: object): boolean => (result as Failure | undefined)?.error?.code === 'pending';

/** The model that a name belongs to: its own, or the one whose copy it is, such as "FE: large". */
function isOf(name: string, model: string): boolean {
  return name === model || name.startsWith(`${model}: `);
}

function modelsOfTable(analysis: Analysis, index?: number): string[] {
  const tables = index === undefined ? analysis.tables : analysis.tables.slice(index, index + 1);
  const lists = tables.map(({ models }) => models);
  return lists.length > 0 && lists.every(Array.isArray) ? lists.flat().map(String) : modelNames(analysis);
}

export function isNeeded(analysis: Analysis, { focus, withTests }: Priority, { part, index }: Entry): boolean {
  if (!focus || ['report', 'replication', 'all', 'code'].includes(focus.part)) return true;
  if (part === focus.part && (focus.index ?? index) === index) return true;
  const names = modelNames(analysis);
  const isTable = focus.part === 'tables';
  if (!isTable && !(focus.part === 'models' && withTests)) return false;
  // A copy has its place after all the models, so which it is cannot be told here.
  const shown = isTable
    ? modelsOfTable(analysis, focus.index)
    : names.filter((_, j) => (focus.index ?? j) === j || Number(focus.index) >= names.length);
  const isShown = (name: string): boolean => shown.some((other) => isOf(other, name) || isOf(name, other));
  if (part === 'models') return isShown(names[index]);
  if (part !== 'tests') return false;
  const { model, models, variable } = analysis.tests[index];
  return variable === undefined && (models ?? [model ?? names[0] ?? '']).some(isShown);
}
