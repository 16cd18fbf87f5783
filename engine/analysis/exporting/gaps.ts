// What an export has to do without: the entries that cannot be computed. The rest is exported all the same.
import { capitalised, listed } from '../../base/wording.ts';
import { DESCRIPTIONS } from '../../descriptions/index.ts';
import { TESTS } from '../../diagnostics/index.ts';
import { succeeded, type Failure } from '../../report/results.ts';
import { idsIn } from '../document/entry-ids.ts';
import { isKeyOf } from '../document/exhibit-keys.ts';
import { redirectModels } from '../document/model-mentions.ts';
import { belongsTo, modelNames, pinNames, testedModels } from '../document/model-names.ts';
import type { Analysis } from '../document/schema.ts';
import { isIdle, isUnfinished } from '../document/unfinished.ts';
import type { Part } from '../running/priority.ts';
import type { Run } from '../running/run.ts';

export interface Gap {
  part: Part | 'steps';
  index: number;
  /** What the keys of its tables and figures would begin with. */
  owner: string;
  /** Within a sentence. */
  subject: string;
  state: 'unfinished' | 'unfitted' | 'failed';
}

const labelIn = (methods: readonly { id: string; label: string }[], id: string): string =>
  methods.find((method) => method.id === id)?.label ?? id;

export function gapsOf({ results, resolved, tables, lateProblems }: Run): Gap[] {
  const failures = (entries: object[]): [number, Failure][] =>
    entries.flatMap((entry, index) => (succeeded(entry) ? [] : [[index, entry as Failure]]));
  const failedModels = failures(results.models);
  // A model speaks for its copies.
  const isOfFailed = (name: string): boolean =>
    failedModels.some(([, parent]) => parent.name !== name && belongsTo(resolved, parent.name, name));
  const ofModels = failedModels
    .filter(([, { name }]) => !isOfFailed(name))
    .map(([index, { name, error }]): Gap => {
      const spec = resolved.models.at(index);
      const state = spec && isUnfinished(spec, error) ? 'unfinished' : 'unfitted';
      return { part: 'models', index, owner: `models/${name}`, subject: name, state };
    });
  const among = (part: Exclude<Part, 'models'>, entries: object[], subject: (index: number) => string): Gap[] =>
    failures(entries).map(([index]) => ({
      part,
      index,
      owner: `${part}/${idsIn(resolved, part)[index]}`,
      subject: subject(index),
      state: 'failed',
    }));
  const testAt = (index: number): string => {
    const [spec, models] = [resolved.tests[index], testedModels(resolved.tests[index])];
    return `“${labelIn(TESTS, spec.test)}”${models.length > 0 ? ` for ${listed(models)}` : ''}`;
  };
  // The report numbers its tables anew, so a number would not tell which is meant.
  const tableAt = (index: number): string => {
    const { caption, models } = resolved.tables[index];
    if (typeof caption === 'string') return `the table “${caption}”`;
    return Array.isArray(models) && models.length > 0 ? `the table of ${listed(models, 2)}` : 'a table of models';
  };
  return [
    ...lateProblems.map(({ position }): Gap => {
      const subject = `the variable “${String(resolved.steps?.[position].name ?? position + 1)}”`;
      return { part: 'steps', index: position, owner: `steps/${position}`, subject, state: 'failed' };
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
    ...among('simulations', results.simulations, (index) => `simulation ${index + 1}`),
    ...among('tables', resolved.tables.length > 0 ? tables : [], tableAt),
  ];
}

export const gapFor = (gaps: Gap[], key: string): Gap | undefined => gaps.find(({ owner }) => isKeyOf(owner, key));

/** At most three sentences, however many gaps follow from one model. */
export function gapsInWords(gaps: Gap[]): string[] {
  const sentence = (state: Gap['state'], one: string, several: string): string[] => {
    const subjects = gaps.flatMap((gap) => (gap.state === state ? gap.subject : []));
    if (subjects.length === 0) return [];
    const [isOne, noun] = [
      subjects.length === 1,
      state === 'failed' ? '' : subjects.length > 1 ? 'the models ' : 'the model ',
    ];
    return [
      capitalised(`${noun}${listed(subjects, 5)} ${isOne ? one : several}, and ${isOne ? 'is' : 'are'} left out.`),
    ];
  };
  return [
    ...sentence('unfinished', 'is unfinished', 'are unfinished'),
    ...sentence('unfitted', 'cannot be fitted', 'cannot be fitted'),
    ...sentence('failed', 'cannot be computed', 'cannot be computed'),
  ];
}

/** How gaps stand in a document, so that nobody takes the document for whole. */
export const marked = (gaps: Gap[]): string => `[${gapsInWords(gaps).join(' ')}]`;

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
