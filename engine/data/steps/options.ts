// The options that several kinds of step have.
import * as z from 'zod';
import { type Wording, option } from '../../base/options.ts';

export const columnName = z.string().min(1);
export const cellSchema = z.union([z.string(), z.number()]);

export function givenColumn(wording: Wording): z.ZodString {
  return option(z.string().min(1), 'column', wording);
}

export function newColumn(wording: Wording): z.ZodOptional<z.ZodString> {
  return option(columnName.optional(), 'new-column', wording);
}

export function anyColumn(wording: Wording): z.ZodOptional<z.ZodString> {
  return option(columnName.optional(), 'any-column', wording);
}

/** Each is checked against its own kind when the analysis is read. */
export const ownSteps = option(z.array(z.looseObject({ step: z.string() })).optional(), 'steps', {
  label: 'Its own steps',
  help: 'The steps that prepare the other file first, such as a `reshape`.',
  advanced: true,
});
