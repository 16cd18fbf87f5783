// The figures of each entry of an analysis, under their titles and in their style.
import { own } from '../base/records.ts';
import { Refusal } from '../base/refusal.ts';
import { unknownName } from '../base/suggest.ts';
import type { Figure } from '../figures/figure.ts';
import { coefficientFigure } from '../model/figures/coefficients.ts';
import { modelFigures } from '../model/figures/residuals.ts';
import type { FittedModel } from '../model/fit.ts';
import { readOptions } from '../model/options.ts';
import type { ModelResult } from '../model/result.ts';
import { styled, type FigureSettings } from '../report/drawing/look.ts';
import { figureOptions, figureStyleOptions } from '../report/drawing/options.ts';
import { titledFigure } from '../report/retitling.ts';
import { outcomeTitle } from '../report/statement-words.ts';
import { withoutIndicators } from '../report/tables/terms.ts';
import { titlesOf, type TitleOf } from '../report/titles.ts';
import { idsOf, type IdentifiedList } from './entry-ids.ts';
import { chosen } from './excerpts.ts';
import type { Excerpt } from './request-schemas.ts';
import type { Run } from './run.ts';
import type { Runner } from './runner.ts';
import type { Analysis } from './schema.ts';

/** Kept while the fit is, since they take a pass over its rows. */
const routine = new WeakMap<FittedModel, { outcome: string; figures: Figure[] }>();

/** Those that every model has, after its coefficients: residuals and effects. */
function routineFigures(model: FittedModel, outcome: string): Figure[] {
  if (routine.get(model)?.outcome !== outcome) routine.set(model, { outcome, figures: modelFigures(model, outcome) });
  return routine.get(model)?.figures ?? [];
}

/** An estimator knows no labels, so its charts and axes bear the names of its terms. */
function termLabels({ coefficients, statement }: ModelResult, titleOf: TitleOf): Record<string, string> {
  const names = [
    ...coefficients.map(({ term }) => term),
    ...Object.keys(statement.parameters),
    ...statement.equations.flatMap(({ outcome, terms }) => [outcome, ...terms.map(({ parts }) => parts.join(':'))]),
  ];
  return Object.fromEntries(names.map((name) => [name, titleOf(name)]));
}

/** What the keys of an entry's tables and figures begin with: `models/FE`, `tables/1`. */
export function ownerKey({ results, resolved }: Run, { part, index = 0 }: Excerpt): string {
  if (part === 'models') return `models/${results.models[index]?.name}`;
  const entries = resolved[part as IdentifiedList];
  return `${part}/${idsOf(entries.length > 0 ? entries : [{}])[index]}`;
}

function figureSettings({ figures }: Analysis, key: string): FigureSettings {
  return readOptions(figureOptions, own(figures, key) ?? {});
}

function unstyledFigures(runner: Runner, run: Run, excerpt: Excerpt): Figure[] {
  const { part, index = 0 } = excerpt;
  const { results } = run;
  const one = { part, index };
  const hidden = (): string[] => figureSettings(runner.analysis, `${ownerKey(run, one)}/coefficients`).hide ?? [];
  if (part === 'summaries' || part === 'simulations')
    return chosen<{ figures: Figure[] }>(results[part], one)[0].figures;
  if (part === 'tests')
    return (chosen(results.tests, one)[0].figures ?? []).map((figure) => titledFigure(figure, results.data));
  if (part === 'tables') {
    const [{ plotted, table }] = chosen(run.tables, one);
    const figure = coefficientFigure(plotted, undefined, hidden());
    return [table.caption ? { ...figure, title: `${table.caption}: coefficients` } : figure];
  }
  if (part !== 'models') return [];
  const [result] = chosen(results.models, one);
  const titleOf = titlesOf(results.data, [result.statement]);
  const outcome = outcomeTitle(result.statement, titleOf);
  const naming = { ...results.data, labels: { ...results.data.labels, ...termLabels(result, titleOf) } };
  const titled = (figures: Figure[] = []): Figure[] => figures.map((figure) => titledFigure(figure, naming));
  if (excerpt.own) return titled(result.figures);
  return [
    coefficientFigure([{ ...result, outcome, coefficients: withoutIndicators(result) }], titleOf, hidden()),
    ...titled(result.figures),
    ...titled(routineFigures(runner.fitted(result.name), outcome)),
  ];
}

export function figuresOf(runner: Runner, run: Run, excerpt: Excerpt): Figure[] {
  const { analysis } = runner;
  return unstyledFigures(runner, run, excerpt).map((plain) => {
    const key = `${ownerKey(run, excerpt)}/${plain.id}`;
    const figure = { ...plain, key, title: own(analysis.figureTitles, key) ?? plain.title };
    return styled(figure, readOptions(figureStyleOptions, analysis.figureStyle ?? {}), figureSettings(analysis, key));
  });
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
