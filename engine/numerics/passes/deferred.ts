// Columns that are a stored one less amounts by level, as after removing effects. Least squares reads them a block at
// a time; their `values` are computed only if something else asks for them.
import { eachStretch } from './blocks.ts';
import { kernels } from '../kernels/index.ts';
import type { Shift } from '../kernels/plain.ts';

export type { Shift };

export interface Recipe {
  base: Float64Array;
  shifts: readonly Shift[];
  /** Multiplies each row afterwards. */
  scales?: Float64Array;
}

interface HasValues {
  values: Float64Array;
}

// Kept apart from the columns, so that a copy with other values cannot inherit a recipe.
const recipes = new WeakMap<HasValues, Recipe>();

export const isStored = ({ shifts, scales }: Recipe): boolean => shifts.length === 0 && !scales;

/** Writes rows `from` to `to` to the start of `block`. A missing `base` counts as 0. */
export function readRecipe(
  { base, shifts, scales }: Omit<Recipe, 'base'> & Partial<Recipe>,
  from: number,
  to: number,
  block: Float64Array,
): void {
  if (base) block.set(base.subarray(from, to));
  else block.fill(0);
  for (const shift of shifts) kernels().subtractShift(block, shift, from, to);
  if (scales) kernels().multiply(block, scales, from, to);
}

export function followRecipe(
  recipe: Recipe,
  values: Float64Array = new Float64Array(recipe.base.length),
): Float64Array {
  eachStretch(values.length, (from, to, block) => {
    readRecipe(recipe, from, to, block);
    values.set(block.subarray(0, to - from), from);
  });
  return values;
}

/** Adds the values of `recipe` to the sums of their levels. */
export function addByLevel(recipe: Parameters<typeof readRecipe>[0], codes: Int32Array, sums: Float64Array): void {
  eachStretch(codes.length, (from, to, block) => {
    readRecipe(recipe, from, to, block);
    kernels().addByLevel(block, codes, from, to, sums, 0);
  });
}

/** A column like `original` whose values follow from `recipe`. */
export function deferred<Column extends HasValues>(original: Column, recipe: Recipe): Column {
  let values: Float64Array | undefined;
  const column = Object.defineProperty({ ...original }, 'values', {
    get: () => (values ??= followRecipe(recipe)),
    enumerable: true,
  });
  recipes.set(column, recipe);
  return column;
}

export function recipeOf(column: HasValues): Recipe {
  return recipes.get(column) ?? { base: column.values, shifts: [], scales: undefined };
}
