import * as z from 'zod';

const cellValue = z.union([z.string(), z.number()]);

const reshapeSchema = z.strictObject({
  stubs: z.array(z.string().min(1)).optional(),
  value: z.string().min(1).optional(),
  series: z.string().optional(),
  names: z.record(z.string(), z.string().min(1)).optional(),
  where: z.record(z.string(), cellValue).optional(),
});

const fileSchema = z.strictObject({
  file: z.string().min(1),
  sheet: z.union([z.string(), z.int().min(1)]).optional(),
  encoding: z.string().optional(),
  delimiter: z.string().length(1).optional(),
  decimal: z.enum(['.', ',']).optional(),
  headerRow: z.int().min(1).optional(),
  missing: z.array(cellValue).optional(),
  types: z.record(z.string(), z.enum(['number', 'text', 'date'])).optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  fillDown: z.array(z.string()).optional(),
  reshape: reshapeSchema.optional(),
});

const joinSchema = fileSchema.extend({
  on: z.union([z.array(z.string()).min(1), z.record(z.string(), z.string())]),
  columns: z.array(z.string()).optional(),
});

export const sourceSchema = fileSchema.extend({ join: z.array(joinSchema).optional() });

export type ReshapeSpec = z.infer<typeof reshapeSchema>;
export type FileSpec = z.infer<typeof fileSchema>;
export type JoinSpec = z.infer<typeof joinSchema>;
export type SourceSpec = z.infer<typeof sourceSchema>;
