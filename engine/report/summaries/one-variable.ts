import * as z from 'zod';
import { Refusal } from '../../base/refusal.ts';
import type { Dataset } from '../../data/dataset.ts';
import { quoteName } from '../../data/expression/print.ts';
import { option } from '../../model/options.ts';

export const variableOption = {
  variable: option(z.string().optional(), 'expression', {
    label: 'Variable',
    help: 'A column or an expression.',
    whenAbsent: 'the last numeric one',
  }),
};

export function someMeasure(dataset: Dataset): string {
  const { unitName, timeName } = dataset.panel;
  const name = dataset.columnNames.findLast(
    (other) => other !== unitName && other !== timeName && dataset.column(other).kind === 'number',
  );
  if (name === undefined) throw new Refusal('not-numeric', 'The data have no numeric variable. Add one.');
  return quoteName(name);
}
