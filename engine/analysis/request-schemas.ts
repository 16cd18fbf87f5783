// The parts of requests that the window supplies. They stand apart so that the workspace can check them without loading the engine.
import * as z from 'zod';
import { analysisSchema } from './schema.ts';

const position = z.int().min(0);

export const pageSchema = z.strictObject({
  analysis: analysisSchema,
  rows: z.enum(['all', 'repeated']),
  firstRow: position,
  rowCount: z.int().min(1).max(1000),
  columns: z.array(z.string()).max(200),
});

/** What to export: one entry of a list in the analysis, or all of it if `index` is left out. */
export const excerptSchema = z.strictObject({
  part: z.enum([
    'tables',
    'models',
    'tests',
    'guides',
    'summaries',
    'simulations',
    'data',
    'report',
    'code',
    'replication',
  ]),
  index: position.optional(),
  /** The id of one of the entry's figures, in place of its tables. */
  figure: z.string().optional(),
  /** Of a model's figures, only those that its method adds. */
  own: z.boolean().optional(),
  /** A model side by side with its copies. */
  copies: z.boolean().optional(),
});

export const exportSchema = z.strictObject({
  analysis: analysisSchema,
  excerpt: excerptSchema,
  format: z.string().regex(/^[a-z]{1,8}$/),
});

export type PageRequest = z.infer<typeof pageSchema>;
export type Excerpt = z.infer<typeof excerptSchema>;
export type ExportRequest = z.infer<typeof exportSchema>;
