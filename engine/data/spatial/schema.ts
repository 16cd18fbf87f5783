import * as z from 'zod';

export const neighboursSchema = z.strictObject({
  /** A matrix, an edge list, a GAL file or a GeoJSON map. Beside another `from`, a map serves for drawing alone. */
  file: z.string().optional(),
  /** The property of a map's features that holds the units' labels. */
  property: z.string().optional(),
  from: z.enum(['file', 'nearest', 'band', 'inverse-distance', 'group']).optional(),
  /** Columns of coordinates: longitude and latitude in degrees, if `sphere` is set. */
  x: z.string().optional(),
  y: z.string().optional(),
  sphere: z.boolean().optional(),
  k: z.int().min(1).optional(),
  /** In the coordinates' own units, or in kilometres on the sphere. */
  distance: z.number().positive().optional(),
  group: z.string().optional(),
  standardise: z.enum(['row', 'none']).default('row'),
  symmetric: z.boolean().default(false),
});

export type NeighboursSpec = z.infer<typeof neighboursSchema>;
