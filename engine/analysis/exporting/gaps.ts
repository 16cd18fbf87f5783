// What an export has to do without: the entries that cannot be computed. The rest is exported all the same.
import { listed } from '../../base/wording.ts';
import { DESCRIPTIONS } from '../../descriptions/index.ts';
import { TESTS } from '../../diagnostics/index.ts';
import { succeeded, type Failure } from '../../report/results.ts';
import { idsIn } from '../document/entry-ids.ts';
import { redirectModels } from '../document/model-mentions.ts';
import { modelNames, pinNames, testedModels } from '../document/model-names.ts';
import type { Analysis } from '../document/schema.ts';
import { isIdle, isUnfinished } from '../document/unfinished.ts';
import type { Part } from '../running/priority.ts';
import type { Run } from '../running/run.ts';

export interface Gap {
  part: Part | 'steps';
  index: number;
  /** What the keys of its tables and figures would begin with. */
  owner: string;
  sentence: string;
}

const labelIn = (methods: readonly { id: string; label: string }[], id: string): string =>
  methods.find((method) => method.id === id)?.label ?? id;

export function gapsOf({ results, resolved, tables, lateProblems }: Run): Gap[] {
  const failures = (entries: object[]): [number, Failure][] =>
    entries.flatMap((entry, index) => (succeeded(entry) ? [] : [[index, entry as Failure]]));
  const ofModels = failures(results.models).map(([index, { name, error }]): Gap => {
    const spec = resolved.models.at(index);
    const state = spec && isUnfinished(spec, error) ? 'is unfinished' : 'cannot be fitted';
    return { part: 'models', index, owner: `models/${name}`, sentence: `The model ${name} ${state}, and is left out.` };
  });
  const among = (part: Exclude<Part, 'models'>, entries: object[], subject: (index: number) => string): Gap[] =>
    failures(entries).map(([index]) => ({
      part,
      index,
      owner: `${part}/${idsIn(resolved, part)[index]}`,
      sentence: `${subject(index)} cannot be computed, and is left out.`,
    }));
  const testAt = (index: number): string => {
    const [spec, models] = [resolved.tests[index], testedModels(resolved.tests[index])];
    return `“${labelIn(TESTS, spec.test)}”${models.length > 0 ? ` for ${listed(models)}` : ''}`;
  };
  return [
    ...lateProblems.map(({ position }): Gap => {
      const sentence = `Step ${position + 1} cannot be done, and its variable is left out.`;
      return { part: 'steps', index: position, owner: `steps/${position}`, sentence };
    }),
    ...ofModels,
    ...among('tests', results.tests, testAt).filter(
      ({ index }) => !isIdle(resolved.tests[index], results.tests[index]),
    ),
    ...among(
      'summaries',
      results.summaries,
      (index) => `“${labelIn(DESCRIPTIONS, resolved.summaries[index].summary)}”`,
    ),
    ...among('guides', results.guides, () => '“Which model?”'),
    ...among('simulations', results.simulations, (index) => `Simulation ${index + 1}`),
    ...among('tables', resolved.tables.length > 0 ? tables : [], (index) => `Table ${index + 1}`),
  ];
}

export const gapFor = (gaps: Gap[], key: string): Gap | undefined =>
  gaps.find(({ owner }) => key === owner || key.startsWith(`${owner}/`));

/** How a gap stands in a document, so that nobody takes the document for whole. */
export const marked = (gaps: Gap[]): string => `[${gaps.map(({ sentence }) => sentence).join(' ')}]`;

/** The resolved analysis without its gaps, so that it can be repeated. */
export function withoutGaps({ resolved, results }: Run, gaps: Gap[]): Analysis {
  const draft: Analysis = structuredClone({ ...resolved, testsSetAside: undefined });
  if (gaps.length === 0) return draft;
  const isGap = (part: Gap['part'], index: number): boolean =>
    gaps.some((gap) => gap.part === part && gap.index === index);
  pinNames(draft);
  const names = modelNames(draft);
  draft.steps = draft.steps?.map((step, position) => (isGap('steps', position) ? { ...step, off: true } : step));
  for (const part of ['tests', 'summaries', 'guides', 'simulations', 'tables'] as const)
    Object.assign(draft, { [part]: draft[part].filter((_, index) => !isGap(part, index)) });
  const fitted = results.models.filter(succeeded).map(({ name }) => name);
  redirectModels(draft, (name) => (fitted.includes(name) ? name : undefined));
  draft.models = draft.models.filter((_, index) => fitted.includes(names[index]));
  return draft;
}
