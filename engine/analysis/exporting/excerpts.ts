// The tables behind each thing that can be exported.
import { Refusal } from '../../base/refusal.ts';
import type { Detail } from '../../model/declaring/findings.ts';
import { tablesDocument, type Document } from '../../report/document.ts';
import { succeeded, type Failure } from '../../report/results.ts';
import { modelsTable } from '../../report/tables/models-table.ts';
import { readTableOptions } from '../../report/tables/options.ts';
import { detailTable, summaryOfTests } from '../../report/tables/result-tables.ts';
import type { PrintTable } from '../../report/tables/table.ts';
import { NEW_TABLE, withCopies } from '../../report/tables/terms.ts';
import { testTitle } from '../../report/tables/test-titles.ts';
import { titlesOf } from '../../report/titles.ts';
import type { Excerpt } from '../requests/schemas.ts';
import { gapsInWords, gapsOf, marked } from './gaps.ts';
import type { Run } from '../running/run.ts';

/** The entry at `index`, or all that stand. If none does, the first is refused. */
export function chosen<Result extends object>(entries: (Result | Failure)[], { part, index }: Excerpt): Result[] {
  const wanted = index === undefined ? entries : entries.slice(index, index + 1);
  if (wanted.length === 0)
    throw new Refusal('nothing-to-export', `The analysis has no such ${part} to export. Add one first.`);
  if (wanted.some(succeeded)) return wanted.filter(succeeded);
  const [{ error }] = wanted as Failure[];
  throw new Refusal(error.code, error.message);
}

export function tablesOf({ results, tables }: Run, excerpt: Excerpt): { tables: PrintTable[]; warnings: string[] } {
  const { part } = excerpt;
  if (part === 'tables') {
    const drawn = chosen(tables, excerpt);
    return { tables: drawn.map(({ table }) => table), warnings: drawn.flatMap(({ warnings }) => warnings) };
  }
  if (part === 'models') {
    const alone = chosen(results.models, excerpt).map((model) => ({
      details: excerpt.copies ? [] : model.details,
      ...modelsTable(
        results,
        readTableOptions(
          excerpt.copies
            ? { ...NEW_TABLE, models: withCopies(results, model.name) }
            : { models: [model.name], numbered: false },
        ),
      ),
    }));
    return {
      tables: alone.flatMap(({ table, details }) => [table, ...details.map(detailTable)]),
      warnings: alone.flatMap(({ warnings }) => warnings),
    };
  }
  if (part === 'tests') {
    const tests = chosen(results.tests, excerpt);
    const titleOf = titlesOf(results.data);
    return {
      tables: [...summaryOfTests(tests, titleOf), ...tests.flatMap(({ details }) => details.map(detailTable))],
      warnings: tests.flatMap((test) => test.warnings.map((text) => `${testTitle(test, tests)}: ${text}`)),
    };
  }
  if (part === 'summaries' || part === 'simulations')
    return {
      tables: chosen<{ details: Detail[] }>(results[part], excerpt).flatMap(({ details }) => details.map(detailTable)),
      warnings: [],
    };
  const guides = chosen(results.guides, excerpt).flatMap(({ details, recommendation, caveats }) => {
    const [fits, steps, ...further] = details.map(detailTable);
    const notes = [`Recommended: ${recommendation.summary}.`, ...steps.notes, ...caveats];
    return [{ ...steps, notes }, ...further, fits];
  });
  return { tables: guides, warnings: [] };
}

export function documentOf(run: Run, excerpt: Excerpt): { document: Document; warnings: string[] } {
  const { tables, warnings } = tablesOf(run, excerpt);
  if (tables.length === 0)
    throw new Refusal(
      'nothing-to-export',
      'This has a figure but no table. Export it as svg, png or pdf with --figure.',
    );
  const fragment = excerpt.part === 'tables' && run.resolved.tables[excerpt.index ?? 0]?.latex === 'fragment';
  const gaps = excerpt.index === undefined ? gapsOf(run).filter(({ part }) => part === excerpt.part) : [];
  const [first, ...others] = tables;
  const noted = gaps.length > 0 ? { ...first, notes: [...first.notes, marked(gaps)] } : first;
  return {
    document: { ...tablesDocument([noted, ...others]), fragment },
    warnings: [...gapsInWords(gaps), ...warnings],
  };
}
