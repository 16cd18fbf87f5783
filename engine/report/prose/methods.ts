// The methods of an analysis in words, from the options that were used.
import { isGiven, unmetCondition } from '../../base/fields.ts';
import { shapeInWords } from '../../base/shape-wording.ts';
import { counted, listed } from '../../base/wording.ts';
import { fieldsOf, type Method } from '../../model/options.ts';
import type { ModelResult } from '../../model/result.ts';
import { REFERENCES } from './references.ts';

/** A method with its resolved options. */
export interface Used {
  method: Method;
  options: Record<string, unknown>;
}

/** Cites works, and remembers them for the list at the end. */
export class Bibliography {
  private readonly cited = new Set<string>();

  /** " (Hausman 1978)", or nothing. */
  cite({ method, options }: Used): string {
    const works = (method.cite ? method.cite(options) : method.citation)?.split('; ') ?? [];
    for (const work of works) this.cited.add(work);
    return works.length > 0 ? ` (${works.map((work) => work.replace(/[()]/g, '')).join('; ')})` : '';
  }

  entries(): string[] {
    return [...this.cited].sort().map((work) => `${[work, ...REFERENCES[work]].join('. ')}.`);
  }
}

/** The choices that apply, and whatever else differs from its default. */
function settingsOf({ method, options }: Used): string[] {
  const fields = fieldsOf(method.options);
  return Object.entries(fields).flatMap(([key, field]) => {
    const value = options[key];
    const isUsual = value === field.default && (field.advanced || field.control !== 'choice');
    if (
      !isGiven(value) ||
      isUsual ||
      ['formula', 'effects', 'absorb', 'equations', 'singletons'].includes(key) ||
      unmetCondition(field, fields, options)
    )
      return [];
    const words =
      field.choices?.[String(value)] ??
      (typeof value === 'boolean'
        ? value
          ? 'yes'
          : 'no'
        : [value]
            .flat()
            .map((item) => (typeof item === 'object' ? JSON.stringify(item) : item))
            .join(', '));
    return [`${field.label}: ${words}.`];
  });
}

export function modelParagraph(
  result: ModelResult,
  estimator: Used,
  errors: Used | undefined,
  unit: string,
  bibliography: Bibliography,
): string {
  const { name, label, outcome, effects, stats, sample, notes, dropped } = result;
  const kinds = [...new Set(effects.map(({ kind }) => kind))].map(
    (kind) =>
      `${kind} effects for ${listed(effects.filter((effect) => effect.kind === kind).map((effect) => effect.name))}`,
  );
  return [
    `${name}: ${label}${bibliography.cite(estimator)}, for the outcome ${outcome}${kinds.length > 0 ? `, with ${listed(kinds)}` : ''}.`,
    ...settingsOf(estimator),
    `The sample has ${counted(stats.nobs as number, 'observation')} (${shapeInWords(sample, unit)}).`,
    ...notes,
    ...(dropped.length > 0 ? [`Dropped: ${listed(dropped)}.`] : []),
    result.errors.description.replace(/\.$/, `${errors ? bibliography.cite(errors) : ''}.`),
  ].join(' ');
}

export function testsParagraph(tests: Used[], bibliography: Bibliography): string[] {
  const names = new Set(tests.map((test) => test.method.label + bibliography.cite(test)));
  return names.size > 0 ? [`Tests: ${listed([...names], Infinity)}.`] : [];
}
