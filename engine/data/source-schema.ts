import * as z from 'zod';

const cellValue = z.union([z.string(), z.number()]);

export const reshapeSchema = z.strictObject({
  stubs: z.array(z.string().min(1)).optional(),
  value: z.string().min(1).optional(),
  series: z.string().optional(),
  names: z.record(z.string(), z.string().min(1)).optional(),
  where: z.record(z.string(), cellValue).optional(),
  across: z.enum(['periods', 'units']).optional(),
  separator: z.string().min(1).optional(),
  unitPart: z.enum(['first', 'last']).optional(),
});

const sheetSchema = z.union([z.string(), z.int().min(1)]);

const partSchema = z.strictObject({
  name: z.string().optional(),
  file: z.string().min(1).optional(),
  member: z.string().optional(),
  sheet: sheetSchema.optional(),
});

const appendSchema = z.strictObject({ parts: z.array(partSchema).min(1), column: z.string().min(1).optional() });

const fileSchema = z.strictObject({
  file: z.string().min(1),
  member: z.string().optional(),
  sheet: sheetSchema.optional(),
  encoding: z.string().optional(),
  delimiter: z.string().length(1).optional(),
  decimal: z.enum(['.', ',']).optional(),
  headerRow: z.int().min(0).optional(),
  dataRow: z.int().min(1).optional(),
  keepNotes: z.boolean().optional(),
  notMissing: z.array(z.string()).optional(),
  missing: z.array(cellValue).optional(),
  types: z.record(z.string(), z.enum(['number', 'text', 'date'])).optional(),
  dateOrder: z.enum(['day-first', 'month-first', 'year-first']).optional(),
  firstYear: z.int().min(1500).max(2100).optional(),
  epoch: z.literal([1900, 1904, 1960, 1970]).optional(),
  fillDown: z.array(z.string()).optional(),
  reshape: reshapeSchema.optional(),
});

export const joinSchema = fileSchema.extend({
  on: z.union([z.array(z.string()).min(1), z.record(z.string(), z.string())]),
  columns: z.array(z.string()).optional(),
});

export const sourceSchema = fileSchema.extend({
  append: appendSchema.optional(),
  join: z.array(joinSchema).optional(),
});

export type ReshapeSpec = z.infer<typeof reshapeSchema>;
export type FileSpec = z.infer<typeof fileSchema>;
export type JoinSpec = z.infer<typeof joinSchema>;
export type SourceSpec = z.infer<typeof sourceSchema>;
export type AppendSpec = z.infer<typeof appendSchema>;
export type Part = z.infer<typeof partSchema>;

const READING_FIELDS = fileSchema.omit({ fillDown: true, reshape: true }).keyof().options;

/** The fields that bear on reading a file, as opposed to shaping it. */
export function readingOptions(spec: FileSpec): FileSpec {
  return { ...Object.fromEntries(READING_FIELDS.map((field) => [field, spec[field]])), file: spec.file };
}
