// The tables and figures behind each thing that can be exported.
import { Refusal } from '../base/refusal.ts';
import { unknownName } from '../base/suggest.ts';
import { tablesDocument, type Document } from '../report/document.ts';
import { coefficientFigure } from '../model/figures/coefficients.ts';
import type { Axis, Figure } from '../figures/figure.ts';
import { modelFigures } from '../model/figures/residuals.ts';
import { succeeded, type Failure } from '../report/results.ts';
import { modelsTable } from '../report/tables/models-table.ts';
import { readTableOptions } from '../report/tables/options.ts';
import { detailTable, titledDetails, summaryOfTests } from '../report/tables/result-tables.ts';
import type { PrintTable } from '../report/tables/table.ts';
import type { Excerpt } from './request-schemas.ts';
import type { Run } from './run.ts';
import type { Runner } from './runner.ts';
import type { Detail } from '../model/findings.ts';
import type { ModelResult } from '../model/result.ts';
import { outcomeTitle } from '../report/statement-words.ts';
import { titlesOf, type TitleOf } from '../report/titles.ts';
import { withCopies, withoutIndicators } from '../report/tables/terms.ts';

/** The entry at `index`, or all. One that failed is refused. */
function chosen<Result extends object>(entries: (Result | Failure)[], { part, index }: Excerpt): Result[] {
  const wanted = index === undefined ? entries : entries.slice(index, index + 1);
  if (wanted.length === 0)
    throw new Refusal('nothing-to-export', `The analysis has no such ${part} to export. Add one first.`);
  return wanted.map((entry) => {
    if (succeeded(entry)) return entry;
    throw new Refusal(entry.error.code, entry.error.message);
  });
}

export function tablesOf({ results, tables }: Run, excerpt: Excerpt): { tables: PrintTable[]; warnings: string[] } {
  const { part } = excerpt;
  if (part === 'tables') {
    const drawn = chosen(tables, excerpt);
    return { tables: drawn.map(({ table }) => table), warnings: drawn.flatMap(({ warnings }) => warnings) };
  }
  if (part === 'models') {
    const alone = chosen(results.models, excerpt).map((model) => ({
      details: excerpt.copies ? [] : titledDetails(model, titlesOf(results.data, [model.statement])),
      ...modelsTable(
        results,
        readTableOptions(
          excerpt.copies ? { models: withCopies(results, model.name) } : { models: [model.name], numbered: false },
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
    return {
      tables: [
        ...summaryOfTests(tests, titlesOf(results.data)),
        ...tests.flatMap(({ details }) => details.map(detailTable)),
      ],
      warnings: [],
    };
  }
  if (part === 'summaries' || part === 'simulations')
    return {
      tables: chosen<{ details: Detail[] }>(results[part], excerpt).flatMap(({ details }) => details.map(detailTable)),
      warnings: [],
    };
  const guides = chosen(results.guides, excerpt).flatMap(({ details, recommendation, caveats }) => {
    const [fits, steps, ...further] = details.map(detailTable);
    return [
      { ...steps, notes: [`Recommended: ${recommendation.summary}.`, ...steps.notes, ...caveats] },
      ...further,
      fits,
    ];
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
  return { document: { ...tablesDocument(tables), fragment }, warnings };
}

function retitled(figure: Figure, { analysis }: Runner, owner: string): Figure {
  const title = analysis.figureTitles?.[`${owner}/${figure.id}`];
  return { ...figure, key: `${owner}/${figure.id}`, title: title ?? figure.title };
}

/** An estimator knows no labels, so its charts and axes bear the names of its terms. */
function withTermTitles(figure: Figure, { coefficients, statement }: ModelResult, titleOf: TitleOf): Figure {
  const names = new Set([
    ...coefficients.map(({ term }) => term),
    ...Object.keys(statement.parameters),
    ...statement.equations.flatMap(({ outcome, terms }) => [outcome, ...terms.map(({ parts }) => parts.join(':'))]),
  ]);
  const titled = (text: string): string => (names.has(text) ? titleOf(text) : text);
  const onAxis = (axis: Axis): Axis => ({
    ...axis,
    label: axis.label && titled(axis.label),
    names: axis.names?.map(titled),
  });
  const charts = figure.charts.map((chart) => ({
    ...chart,
    title: chart.title && titled(chart.title),
    x: onAxis(chart.x),
    y: onAxis(chart.y),
  }));
  return { ...figure, charts };
}

/** The figures of one entry, under the titles that the user gave them. */
export function figuresOf(runner: Runner, run: Run, excerpt: Excerpt): Figure[] {
  const { part, index = 0 } = excerpt;
  const one = { part, index };
  if (part === 'summaries') {
    const [{ summary, figures }] = chosen(run.results.summaries, one);
    return figures.map((figure) => retitled(figure, runner, `summaries/${summary}`));
  }
  if (part === 'tests') {
    const [{ figures = [], models }] = chosen(run.results.tests, one);
    const { test, effect, across, term, by } = run.resolved.tests[index];
    const owner = ['tests', ...models, test, effect, across, term, by].filter(Boolean).join('/');
    return figures.map((figure) => retitled(figure, runner, owner));
  }
  if (part === 'simulations')
    return chosen(run.results.simulations, one)[0].figures.map((figure) =>
      retitled(figure, runner, `simulations/${index + 1}`),
    );
  if (part === 'models') {
    const [result] = chosen(run.results.models, one);
    const titleOf = titlesOf(run.results.data, [result.statement]);
    const outcome = outcomeTitle(result.statement, titleOf);
    const own = (result.figures ?? []).map((figure) => withTermTitles(figure, result, titleOf));
    const figures = excerpt.own
      ? own
      : [
          coefficientFigure([{ ...result, outcome, coefficients: withoutIndicators(result) }], titleOf),
          ...own,
          ...runner.remember(['figures', runner.keyOf(result.name), outcome], () =>
            modelFigures(runner.fitted(result.name), outcome),
          ),
        ];
    return figures.map((figure) => retitled(figure, runner, `models/${result.name}`));
  }
  if (part !== 'tables') return [];
  const figure = coefficientFigure(chosen(run.tables, one)[0].plotted);
  return [retitled(figure, runner, `tables/${index + 1}`)];
}

/** The first, if the excerpt names none. */
export function figureOf(runner: Runner, run: Run, excerpt: Excerpt): Figure {
  const figures = figuresOf(runner, run, excerpt);
  if (figures.length === 0) throw new Refusal('nothing-to-export', 'This has no figure. Export it as a table.');
  const figure = excerpt.figure === undefined ? figures[0] : figures.find(({ id }) => id === excerpt.figure);
  if (figure) return figure;
  throw unknownName(
    'figure',
    excerpt.figure ?? '',
    figures.map(({ id }) => id),
  );
}
