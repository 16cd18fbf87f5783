// Estimates under headings, such as "Long run" and "Short run". The window imports this file.
import type { TitleOf } from '../../data/expression/words.ts';
import type { Coefficient } from '../../model/inference/coefficients.ts';
import type { ModelResult } from '../../model/results/result.ts';
import { headingRow, type Row } from './table.ts';

/** A model without lags or changes has only one effect for each term, which can stand under any model's heading. */
const isStatic = ({ statement: { sample, equations } }: ModelResult): boolean =>
  !sample.noun && equations.every(({ terms }) => !terms.some(({ isDynamic }) => isDynamic));

/**
 * The sections of a table's estimates: those without a heading, and then one for each heading.
 * `estimatesOf` has an entry for each model, and `rowsOf` makes the rows of one term.
 */
export function inBlocks(
  models: ModelResult[],
  terms: string[],
  estimatesOf: (term: string) => (Coefficient | undefined)[],
  rowsOf: (term: string, estimates: (Coefficient | undefined)[]) => Row[],
  titleOf: TitleOf,
): Row[][] {
  const headings = new Set(models.flatMap(({ coefficients }) => coefficients.flatMap(({ block }) => block ?? [])));
  const joinsOthers = models.map((model) => headings.size > 0 && isStatic(model));
  return [undefined, ...headings].map((heading) => {
    const rows = terms.flatMap((term) => {
      const all = estimatesOf(term);
      const usual = all.find((row) => row?.block)?.block;
      const own = all.map((row, j) =>
        (row?.block ?? (joinsOthers[j] ? usual : undefined)) === heading ? row : undefined,
      );
      return own.some(Boolean) ? rowsOf(term, own) : [];
    });
    if (heading === undefined || rows.length === 0) return rows;
    return [headingRow(titleOf(heading), rows[0].cells.length), ...rows];
  });
}
