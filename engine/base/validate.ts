import type * as z from 'zod';
import { Refusal } from './refusal.ts';
import { unknownName } from './suggest.ts';

type Path = readonly PropertyKey[];

const KINDS: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in square brackets',
  object: 'an object in braces',
  record: 'an object in braces',
};

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

/** The field names that a schema knows at `path`. */
function knownFields(schema: z.ZodType, path: Path): string[] {
  const { shape, innerType, element, valueType } = schema.def as {
    shape?: Record<PropertyKey, z.ZodType>;
    innerType?: z.ZodType;
    element?: z.ZodType;
    valueType?: z.ZodType;
  };
  if (innerType) return knownFields(innerType, path);
  if (path.length === 0) return Object.keys(shape ?? {});
  const child = shape?.[path[0]] ?? element ?? valueType;
  return child ? knownFields(child, path.slice(1)) : [];
}

function explain(issue: z.core.$ZodIssue, schema: z.ZodType, input: unknown, noun: string): Refusal {
  const field = issue.path.join('.');
  const value = valueAt(input, issue.path);
  if (issue.code === 'unrecognized_keys') {
    const kind = field ? `"${field}" ${noun}` : noun;
    const { message } = unknownName(kind, issue.keys[0], knownFields(schema, issue.path));
    return new Refusal(`unknown-${noun}`, message, { field });
  }
  const refuse = (complaint: string): Refusal =>
    new Refusal(`invalid-${noun}`, `${field ? `The ${noun} "${field}"` : 'The input'} ${complaint}`, { field });
  if (value === undefined) return refuse('is missing. Give it a value.');
  const shown = JSON.stringify(value).slice(0, 60);
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map((choice) => JSON.stringify(choice)).join(', ');
    return refuse(`cannot be ${shown}. Choose from ${choices}.`);
  }
  if (issue.code === 'invalid_type') return refuse(`must be ${KINDS[issue.expected] ?? issue.expected}, not ${shown}.`);
  if (issue.code === 'too_small' && issue.origin !== 'number') return refuse('is empty or too short. Fill it in.');
  if (issue.code === 'too_small') return refuse(`must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}.`);
  if (issue.code === 'too_big') return refuse(`is too large: the most is ${issue.maximum}.`);
  return refuse(`cannot be ${shown}: ${issue.message.toLowerCase()}.`);
}

/** Parses `input`, or refuses it in plain words. `noun` is what its keys are called. */
export function validate<T>(schema: z.ZodType<T>, input: unknown, noun: 'field' | 'option' = 'field'): T {
  const result = schema.safeParse(input, { jitless: true });
  if (result.success) return result.data;
  // A misspelt key also makes the right one missing; the misspelling is the cause.
  const { issues } = result.error;
  throw explain(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0], schema, input, noun);
}
