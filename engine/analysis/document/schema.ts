// The shape of the analysis document. Each method validates its own options when it runs.
import * as z from 'zod';
import { panelSchema } from '../../data/panel.ts';
import { fileSchema } from '../../data/read/file-spec.ts';
import { neighboursSchema } from '../../data/spatial/schema.ts';
import { stepSchema } from '../../data/steps/index.ts';
import { covarianceSchema } from '../../model/covariance/declaration.ts';

/** Copies of a model: for each value of a column, for other outcomes, and with blocks of terms added in turn. */
const repeatSchema = z.strictObject({
  by: z.string().optional(),
  outcomes: z.array(z.string()).optional(),
  blocks: z.array(z.array(z.string())).optional(),
});

/** See entry-ids.ts. */
const entrySchema = z.looseObject({
  id: z
    .string()
    .regex(/^[\w-]{1,60}$/)
    .optional(),
});

const methodSchema = entrySchema.extend({
  /** Marks what a project was saved with before the defaults changed. */
  defaults: z.literal('earlier').optional(),
});

const optionsSchema = z.record(z.string(), z.unknown());
const textsSchema = z.array(z.string()).optional();

/** Options that a model had under another estimator, or that do not apply just now. See switching/set-aside.ts. */
const setAsideSchema = z.strictObject({
  /** One option's key, or the name of a group of options. */
  part: z.string(),
  estimator: z.string(),
  options: optionsSchema,
  /** What the next estimator got in their place, and the terms that its formula got. */
  standIn: optionsSchema.optional(),
  terms: textsSchema,
});

/** How a model differs from the one that it follows. See variations.ts. */
const variationSchema = z.strictObject({
  of: z.string(),
  estimator: z.string().optional(),
  outcome: z.string().optional(),
  add: textsSchema,
  drop: textsSchema,
  /** Terms of the base, and those that stand in their places. */
  instead: z.record(z.string(), z.string()).optional(),
  intercept: z.boolean().optional(),
  addEffects: textsSchema,
  dropEffects: textsSchema,
  /** Narrows that of the base. */
  filter: z.string().optional(),
  /** Any other options; null clears one. */
  set: optionsSchema.optional(),
});

export const modelSchema = methodSchema.extend({
  name: z.string().min(1).optional(),
  estimator: z.string(),
  filter: z.string().optional(),
  vcov: covarianceSchema.optional(),
  /** Names among the analysis's `controlSets`. */
  controlSets: z.array(z.string()).optional(),
  repeat: repeatSchema.optional(),
  variation: variationSchema.optional(),
  setAside: z.array(setAsideSchema).optional(),
  errorNeighbours: neighboursSchema.optional(),
});

const testSchema = methodSchema.extend({
  test: z.string(),
  model: z.string().optional(),
  models: z.array(z.string()).optional(),
  variable: z.string().optional(),
  /** Set if it came unasked, as with a copy of its model. Where it does not suit what that has become, that is no failure. */
  whereSuited: z.boolean().optional(),
});

const guideSchema = entrySchema.extend({ filter: z.string().optional() });
const descriptionSchema = methodSchema.extend({
  summary: z.string(),
  model: z.string().optional(),
  /** Where no variables are named, those of that model. */
  modelVariables: z.boolean().optional(),
  digits: z.int().min(0).max(7).optional(),
});

export const analysisSchema = z.strictObject({
  data: fileSchema,
  steps: z.array(stepSchema).optional(),
  panel: panelSchema,
  neighbours: neighboursSchema.optional(),
  labels: z.record(z.string(), z.string()).optional(),
  filter: z.string().optional(),
  balanced: z.boolean().optional(),
  /** The program whose defaults models and tests follow, in place of ours. */
  conventions: z.enum(['stata', 'plm']).optional(),
  /** Lists of terms that models share, by name. */
  controlSets: z.record(z.string().min(1), z.array(z.string())).optional(),
  models: z.array(modelSchema).default([]),
  tests: z.array(testSchema).default([]),
  /** Tests that do not suit their models' present estimators, each with its place and its models' estimators then. */
  testsSetAside: z
    .array(z.strictObject({ place: z.int().min(0), test: testSchema, estimators: z.array(z.string()) }))
    .optional(),
  guides: z.array(guideSchema).default([]),
  summaries: z.array(descriptionSchema).default([]),
  simulations: z.array(entrySchema).default([]),
  /** Validated when drawn, so that a slip in one table leaves the rest standing. */
  tables: z.array(entrySchema).default([]),
  report: z.looseObject({}).optional(),
  figureStyle: z.looseObject({}).optional(),
  /** These two go by a figure's key, such as `models/FE/coefficients`. */
  figureTitles: z.record(z.string(), z.string()).optional(),
  figures: z.record(z.string(), z.looseObject({})).optional(),
});

export type Analysis = z.infer<typeof analysisSchema>;
export type ModelSpec = z.infer<typeof modelSchema>;
export type SetAside = z.infer<typeof setAsideSchema>;
export type Variation = z.infer<typeof variationSchema>;
export type TestSpec = z.infer<typeof testSchema>;

export type GuideSpec = z.infer<typeof guideSchema>;
export type DescriptionSpec = z.infer<typeof descriptionSchema>;

export const MODEL_FIELDS = Object.keys(modelSchema.shape).filter((key) => key !== 'errorNeighbours');
export const TEST_FIELDS = Object.keys(testSchema.shape);
