import { Dataset } from '../data/dataset.ts';
import type { Analysis } from './schema.ts';

/** The labels of variables, from the file and from the analysis. */
export function labelsOf({ variables = {}, labels = {} }: Analysis, dataset: Dataset): Record<string, string> {
  const fromFile = [...dataset.panel.table.columns].flatMap(([name, { label }]) =>
    label && !Object.hasOwn(variables, name) ? [[name, label]] : [],
  );
  return { ...Object.fromEntries(fromFile), ...labels };
}
