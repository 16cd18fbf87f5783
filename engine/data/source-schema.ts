import * as z from 'zod';
export const sourceSchema = z.strictObject({
  file: z.string(),
  reshape: z.unknown().optional(),
  join: z.array(z.object({ file: z.string() })).optional(),
});
export type SourceSpec = z.infer<typeof sourceSchema>;
