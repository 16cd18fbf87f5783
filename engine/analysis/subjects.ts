// The tables and figures behind each thing that can be exported.
import { Refusal } from '../base/refusal.ts';
import { unknownName } from '../base/suggest.ts';
import type { Detail } from '../model/fit.ts';
import { tablesDocument, type Document } from '../report/document.ts';
import { coefficientFigure } from '../report/figures/coefficients.ts';
import type { Figure } from '../charts/figure.ts';
import { modelFigures } from '../report/figures/model-figures.ts';
import { succeeded, type Failure } from '../report/results.ts';
import { modelsTable } from '../report/tables/models-table.ts';
import { readTableOptions } from '../report/tables/options.ts';
import { detailTable, testsTable } from '../report/tables/result-tables.ts';
import type { PrintTable } from '../report/tables/table.ts';
import type { Subject } from './request-schemas.ts';
import type { Run } from './run.ts';
import type { Study } from './study.ts';

/** The entry at `index`, or all. One that failed is refused. */
function chosen<Result extends object>(entries: (Result | Failure)[], { part, index }: Subject): Result[] {
  const wanted = index === undefined ? entries : entries.slice(index, index + 1);
  if (wanted.length === 0)
    throw new Refusal('nothing-to-export', `The analysis has no such ${part} to export. Add one first.`);
  return wanted.map((entry) => {
    if (succeeded(entry)) return entry;
    throw new Refusal(entry.error.code, entry.error.message);
  });
}

export function tablesOf({ results, tables }: Run, subject: Subject): { tables: PrintTable[]; warnings: string[] } {
  const { part } = subject;
  if (part === 'tables') {
    const drawn = chosen(tables, subject);
    return { tables: drawn.map(({ table }) => table), warnings: drawn.flatMap(({ warnings }) => warnings) };
  }
  if (part === 'models') {
    const alone = chosen(results.models, subject).map(({ name, details }) => ({
      details,
      ...modelsTable(results, readTableOptions({ models: [name], numbered: false })),
    }));
    return {
      tables: alone.flatMap(({ table, details }) => [table, ...details.map(detailTable)]),
      warnings: alone.flatMap(({ warnings }) => warnings),
    };
  }
  if (part === 'tests') return { tables: [testsTable(chosen(results.tests, subject))], warnings: [] };
  if (part === 'summaries' || part === 'simulations')
    return {
      tables: chosen<{ details: Detail[] }>(results[part], subject).flatMap(({ details }) => details.map(detailTable)),
      warnings: [],
    };
  const guides = chosen(results.guides, subject).flatMap(({ details, recommendation, caveats }) => {
    const [fits, steps] = details.map(detailTable);
    return [{ ...steps, notes: [`Recommended: ${recommendation.summary}.`, ...steps.notes, ...caveats] }, fits];
  });
  return { tables: guides, warnings: [] };
}

export function documentOf(run: Run, subject: Subject): { document: Document; warnings: string[] } {
  const { tables, warnings } = tablesOf(run, subject);
  if (tables.length === 0)
    throw new Refusal(
      'nothing-to-export',
      'This has a figure but no table. Export it as svg, png or pdf with --figure.',
    );
  const fragment = subject.part === 'tables' && run.resolved.tables[subject.index ?? 0]?.latex === 'fragment';
  return { document: { ...tablesDocument(tables), fragment }, warnings };
}

function retitled(figure: Figure, { analysis }: Study, owner: string): Figure {
  const title = analysis.figureTitles?.[`${owner}/${figure.id}`];
  return { ...figure, key: `${owner}/${figure.id}`, title: title ?? figure.title };
}

/** The figures of one entry, under the titles that the user gave them. */
export function figuresOf(study: Study, run: Run, subject: Subject): Figure[] {
  const { part, index = 0 } = subject;
  const one = { part, index };
  if (part === 'summaries') {
    const [{ summary, figures }] = chosen(run.results.summaries, one);
    return figures.map((figure) => retitled(figure, study, `summaries/${summary}`));
  }
  if (part === 'simulations')
    return chosen(run.results.simulations, one)[0].figures.map((figure) =>
      retitled(figure, study, `simulations/${index + 1}`),
    );
  if (part === 'models') {
    const [result] = chosen(run.results.models, one);
    const figures = subject.own
      ? (result.figures ?? [])
      : study.remember(['figures', run.resolved.models[index]], () => [
          coefficientFigure([result]),
          ...(result.figures ?? []),
          ...modelFigures(study.fitted(result.name)),
        ]);
    return figures.map((figure) => retitled(figure, study, `models/${result.name}`));
  }
  if (part !== 'tables') return [];
  const figure = coefficientFigure(chosen(run.tables, one)[0].plotted);
  return [retitled(figure, study, `tables/${index + 1}`)];
}

/** The first, if the subject names none. */
export function figureOf(study: Study, run: Run, subject: Subject): Figure {
  const figures = figuresOf(study, run, subject);
  if (figures.length === 0) throw new Refusal('nothing-to-export', 'This has no figure. Export it as a table.');
  const figure = subject.figure === undefined ? figures[0] : figures.find(({ id }) => id === subject.figure);
  if (figure) return figure;
  throw unknownName(
    'figure',
    subject.figure ?? '',
    figures.map(({ id }) => id),
  );
}
