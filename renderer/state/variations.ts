// The columns of a robustness table: models that each follow one model, but for one difference.
import { modelNames, pinNames } from '../../engine/analysis/document/model-names.ts';
import type { Variation } from '../../engine/analysis/document/schema.ts';
import { usualSets } from '../../engine/analysis/document/switching/effects.ts';
import { listed } from '../../engine/base/wording.ts';
import { literalOf, quoteName } from '../../engine/data/expression/print.ts';
import { effectName } from '../../engine/report/titles.ts';
import { termTitle } from '../forms/term-edits.ts';
import { estimatorOf } from './model-edits.ts';
import type { Project } from './project.svelte.ts';

export interface Departures {
  controls: string[];
  /** The column whose groups get period effects of their own. */
  periodsBy?: string;
  hasTrends: boolean;
  without: (string | number)[];
}

/** By the names of their columns. */
export function variationsOf(
  project: Project,
  { controls, periodsBy, hasTrends, without }: Departures,
): Record<string, Omit<Variation, 'of'>> {
  const { unit, period, trend } = usualSets(project.analysis.panel);
  const titleOf = project.titles();
  const exclusion = `!one_of(${[quoteName(unit), ...without.map(literalOf)].join(', ')})`;
  return {
    ...(controls.length > 0 && { Controls: { add: controls.map(quoteName) } }),
    ...(periodsBy && { [`${titleOf(periodsBy)} × ${titleOf(period)}`]: { addEffects: [`${periodsBy}^${period}`] } }),
    ...(hasTrends && { Trends: { addEffects: [trend] } }),
    ...(without.length > 0 && { [`Without ${listed(without.map(String), 2)}`]: { filter: exclusion } }),
  };
}

/** Without a `base`, the model stays as it is and follows none. */
export function followModel(project: Project, index: number, base: string | undefined): void {
  project.edit((draft) => {
    pinNames(draft);
    draft.models[index].variation = base === undefined ? undefined : { of: base };
  });
}

/** The models that the one at `index` could follow: not itself, nor any that follows it. */
export function possibleBases({ analysis }: Project, index: number): string[] {
  const names = modelNames(analysis);
  const descends = (at: number): boolean =>
    at === index || (at >= 0 && descends(names.indexOf(analysis.models[at].variation?.of ?? '')));
  return names.filter((_, at) => !descends(at));
}

/** "Follows FE, but with firm trends." */
export function variationInWords(project: Project, index: number): string | undefined {
  const { variation, estimator: id } = project.analysis.models[index];
  if (!variation) return undefined;
  const { of, outcome, add = [], drop = [], instead = {}, addEffects = [], dropEffects = [], set = {} } = variation;
  const [titleOf, estimator] = [project.titles(), estimatorOf(project, id)];
  const columns = project.columns.map(({ name }) => name);
  const term = (text: string): string => termTitle(text, titleOf);
  const effect = (entry: string): string =>
    effectName(entry, columns, project.analysis.panel.time, titleOf) + (entry.endsWith(']') ? '' : ' effects');
  const [added, dropped] = [
    [...add.map(term), ...addEffects.map(effect)],
    [...drop.map(term), ...dropEffects.map(effect)],
  ];
  const labels: Record<string, string | undefined> = {
    vcov: 'Standard errors',
    filter: 'Only rows where',
    controlSets: 'Shared controls',
  };
  const options = Object.keys(set).flatMap((key) => estimator?.fields[key]?.label ?? labels[key] ?? []);
  const differences = [
    variation.estimator && `as ${estimator?.label}`,
    outcome && `for ${term(outcome)}`,
    added.length > 0 && `with ${listed(added, 4)}`,
    ...Object.entries(instead).map(([old, now]) => `with ${term(now)} for ${term(old)}`),
    dropped.length > 0 && `without ${listed(dropped, 4)}`,
    variation.intercept !== undefined && `${variation.intercept ? 'with' : 'without'} a constant`,
    variation.filter && 'on fewer rows',
    options.length > 0 &&
      `with its own ${listed(
        options.map((label) => `“${label}”`),
        3,
      )}`,
  ].filter((words) => typeof words === 'string');
  return differences.length > 0
    ? `Follows ${of}, but ${differences.join(', ')}.`
    : `Follows ${of}, with no difference yet.`;
}
