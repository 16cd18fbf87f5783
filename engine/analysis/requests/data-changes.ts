// What another version of a data file has changed: rows, columns, and each model's estimates. The window imports this file.
import { counted, grouped, listed } from '../../base/wording.ts';
import type { ModelResult } from '../../model/results/result.ts';
import { succeeded, type Failure } from '../../report/results.ts';
import { withoutIndicators } from '../../report/tables/terms.ts';
import { titlesOf } from '../../report/titles.ts';
import { isPending } from '../running/priority.ts';
import type { View } from './view.ts';

export interface ModelMove {
  name: string;
  observations?: string;
  /** The estimate that moved furthest, counted in its former standard errors. */
  furthest?: { title: string; before: number; after: number; shift: number };
  /** In place of that. */
  remark?: string;
}

/** Far below a printed digit. */
const SMALLEST_SHIFT = 1e-6;

const change = (before: number, after: number): string =>
  before === after ? grouped(after) : `${grouped(before)} → ${grouped(after)}`;

function countInWords(noun: string, before?: number, after?: number): string[] {
  if (before === undefined || after === undefined) return [];
  return [`${counted(after, noun)}, ${before === after ? 'as before' : `where there were ${grouped(before)}`}.`];
}

export function dataChanges(before: View, after: View): string[] {
  // Where a step had failed, only the files themselves can be compared.
  const isWhole = before.steps.length === before.stepWords.length;
  const [was, is] = [before, after].map(({ columns, source }) =>
    isWhole ? columns.map(({ name }) => name) : (source?.columns ?? []),
  );
  const [old, now] = [before, after].map(({ source, steps, run }) => ({
    rows: (isWhole ? steps.at(-1)?.rows : undefined) ?? source?.rowCount,
    units: run?.results.data.shape.units,
    sheet: source?.detected.sheet,
  }));
  const retyped = after.columns.filter(
    ({ name, kind }) => (before.columns.find((column) => column.name === name)?.kind ?? kind) !== kind,
  );
  const columns = Object.entries({
    'New columns': is.filter((name) => !was.includes(name)),
    'Columns gone': was.filter((name) => !is.includes(name)),
    'Of another type now': retyped.map(({ name }) => name),
  }).flatMap(([what, names]) => (names.length > 0 ? `${what}: ${listed(names, 6)}.` : []));
  return [
    ...(now.sheet !== undefined && now.sheet !== old.sheet ? [`The sheet “${now.sheet}” is read.`] : []),
    ...countInWords('row', old.rows, now.rows),
    ...(old.units === now.units ? [] : countInWords('unit', old.units, now.units)),
    ...(columns.length > 0 ? columns : ['The columns are the same.']),
  ];
}

function moveOf(before: ModelResult | Failure | undefined, after: ModelResult | Failure, view: View): ModelMove {
  const { name } = after;
  if (isPending(after)) return { name, remark: 'Being computed' };
  const wasFitted = before !== undefined && succeeded(before);
  if (!succeeded(after)) return { name, remark: wasFitted ? 'Cannot be fitted any more' : 'Not fitted, as before' };
  const observations = change(Number((wasFitted ? before : after).stats.nobs), Number(after.stats.nobs));
  if (!wasFitted)
    return { name, observations, remark: isPending(before) ? 'It had not been computed yet' : 'No earlier result' };
  const titleOf = titlesOf(view.run?.results.data ?? { labels: {} }, [after.statement]);
  const earlier = new Map(before.coefficients.map((row) => [row.term, row]));
  const moves = withoutIndicators(after).flatMap(({ term, estimate }) => {
    const { estimate: was, stdError } = earlier.get(term) ?? {};
    if (was === undefined || (term === '(Intercept)' && earlier.size > 1)) return [];
    const shift = Math.abs(estimate - was) / Number(stdError);
    const hasMoved = Number.isNaN(shift) ? estimate !== was : shift > SMALLEST_SHIFT;
    return hasMoved ? { title: titleOf(term), before: was, after: estimate, shift } : [];
  });
  const [furthest] = moves.sort((a, b) => (b.shift || 0) - (a.shift || 0));
  const hasSameTerms = earlier.size === after.coefficients.length;
  return { name, observations, furthest, remark: hasSameTerms ? 'No estimate moved' : 'It has other terms now' };
}

export function modelMoves(before: View, after: View): ModelMove[] {
  const [earlier, later] = [before.run?.results.models ?? [], after.run?.results.models ?? []];
  const named = (models: typeof later, wanted: string): (typeof later)[number] | undefined =>
    models.find(({ name }) => name === wanted);
  return [
    ...later.map((model) => moveOf(named(earlier, model.name), model, after)),
    ...earlier.flatMap(({ name }) => (named(later, name) ? [] : { name, remark: 'Its group has no rows now' })),
  ];
}
