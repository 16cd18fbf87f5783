import * as z from 'zod';
import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { unknownName } from '../../base/suggest.ts';
import { validate } from '../../base/validate.ts';
import { joinSchema, reshapeSchema, sourceSchema } from '../source-schema.ts';

const name = z.string().min(1);
const cell = z.union([z.string(), z.number()]);
const statistic = z.enum(['mean', 'median', 'sum', 'first', 'last', 'min', 'max']);

function kind<const Kind extends string, Shape extends z.ZodRawShape>(
  step: Kind,
  shape: Shape,
): z.ZodObject<{ step: z.ZodLiteral<Kind>; off: z.ZodOptional<z.ZodBoolean> } & Shape, z.core.$strict> {
  return z.strictObject({ step: z.literal(step), off: z.boolean().optional(), ...shape });
}

export const stepSchema = z.discriminatedUnion('step', [
  kind('keep', { where: z.string() }),
  kind('drop', { where: z.string() }),
  kind('compute', { name, expression: z.string(), label: z.string().optional() }),
  kind('edit', { where: z.record(z.string(), cell.nullable()), column: name, value: cell.nullable() }),
  kind('rename', { columns: z.record(z.string(), name) }),
  kind('remove', { columns: z.array(name).min(1) }),
  kind('recode', {
    column: name,
    values: z.record(z.string(), cell.nullable()),
    name: name.optional(),
    otherwise: cell.nullable().optional(),
  }),
  kind('base', { column: name, level: cell }),
  kind('type', { column: name, type: z.enum(['number', 'text', 'date']) }),
  kind('append', { data: sourceSchema, source: name.optional() }),
  kind('collapse', {
    by: z.array(name).min(1),
    statistic: statistic.optional(),
    statistics: z.record(z.string(), statistic).optional(),
    /** One of `by` is first cut into periods of this length, which are named by their start. */
    periods: z.strictObject({ column: name, length: z.int().min(1), from: z.int().optional() }).optional(),
  }),
  kind('index', { unit: name, time: name.optional() }),
  kind('join', joinSchema.shape),
  kind('reshape', reshapeSchema.shape),
]);

export type Step = z.infer<typeof stepSchema>;
export type StepOf<Kind extends Step['step']> = Extract<Step, { step: Kind }>;
export type CellValue = z.infer<typeof cell> | null;
export type CollapseStatistic = z.infer<typeof statistic>;

export const stepTitle = (kind: string, position: number): string => `Step ${position + 1} (${kind})`;

/** Checks each step against its own kind, so that a slip is refused with its number and the nearest known field. */
export function readSteps(input: unknown): void {
  if (!Array.isArray(input)) return;
  enforceLimit('steps', input.length, 'The analysis', 'Export the prepared data, and go on from that file.');
  const schemas = new Map<string, z.ZodType>(stepSchema.options.map((schema) => [schema.shape.step.value, schema]));
  input.forEach((step: { step?: unknown } | null, position) => {
    const named = String(step?.step ?? '');
    try {
      const schema = schemas.get(named);
      if (!schema) throw unknownName('kind of step', named, schemas.keys());
      validate(schema, step);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(error.code, `${stepTitle(named || 'no kind', position)}: ${error.message}`);
    }
  });
}
