// The columns of a robustness table: models that each depart from one model in one way.
import { unitNameOf } from '../../engine/data/index-columns.ts';
import type { ModelSpec } from '../../engine/analysis/document/schema.ts';
import { listed } from '../../engine/base/wording.ts';
import { literalOf, quoteName } from '../../engine/data/expression/print.ts';
import { readParts, writeParts } from '../forms/formula-parts.ts';
import type { Project } from './project.svelte.ts';

export interface Departures {
  controls: string[];
  /** The column whose groups get period effects of their own. */
  periodsBy?: string;
  hasTrends: boolean;
  without: (string | number)[];
}

export function variationsOf(
  project: Project,
  spec: ModelSpec,
  { controls, periodsBy, hasTrends, without }: Departures,
): ModelSpec[] {
  const [{ time = '' }, unit] = [project.analysis.panel, unitNameOf(project.analysis.panel)];
  const titleOf = project.titles();
  const base = { ...spec, repeat: undefined };
  const parts = readParts(String(spec.formula));
  const usual = { unit: [unit], time: [time], twoway: [unit, time] }[String(spec.effects ?? 'unit')] ?? [];
  const absorbed = (spec.absorb as string[] | undefined) ?? [...usual, ...(spec.trend ? [`${unit}[${time}]`] : [])];
  const absorbing = (...entries: string[]): Partial<ModelSpec> => ({
    effects: undefined,
    trend: undefined,
    absorb: [...new Set([...absorbed, ...entries])],
  });
  const exclusion = `!one_of(${[quoteName(unit), ...without.map(literalOf)].join(', ')})`;

  const changes: (Partial<ModelSpec> | false | undefined)[] = [
    controls.length > 0 &&
      parts && {
        name: 'Controls',
        formula: writeParts({ ...parts, terms: [...parts.terms, ...controls.map(quoteName)] }),
      },
    periodsBy !== undefined && {
      name: `${titleOf(periodsBy)} × ${titleOf(time)}`,
      ...absorbing(`${periodsBy}^${time}`),
    },
    hasTrends && { name: 'Trends', ...absorbing(`${unit}[${time}]`) },
    without.length > 0 && {
      name: `Without ${listed(without.map(String), 2)}`,
      filter: spec.filter ? `(${spec.filter}) & ${exclusion}` : exclusion,
    },
  ];
  return changes.flatMap((change) => (change ? { ...base, ...change } : []));
}
