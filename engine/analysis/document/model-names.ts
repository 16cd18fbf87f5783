// The window imports this file.
import type { Analysis } from './schema.ts';

export function modelNames({ models }: Analysis): string[] {
  return models.map(({ name }, index) => name ?? `(${index + 1})`);
}
