// Models side by side.
import { own } from '../../base/records.ts';
import { Refusal } from '../../base/refusal.ts';
import { unknownName } from '../../base/suggest.ts';
import { capitalised, listed } from '../../base/wording.ts';
import type { PlottedModel } from '../../model/figures/coefficients.ts';
import type { Coefficient } from '../../model/inference.ts';
import type { ModelResult } from '../../model/result.ts';
import type { Statement } from '../../model/statement.ts';
import { INTERCEPT } from '../../model/terms.ts';
import { succeeded, type Results } from '../results.ts';
import { outcomeTitle } from '../statement-words.ts';
import { titlesOf, type TitleOf } from '../titles.ts';
import { automaticNote } from './automatic-note.ts';
import { inBlocks } from './blocks.ts';
import { effectRows, hasFixedEffects, IMPLIED, IMPLIED_NOTE } from './effect-rows.ts';
import { estimandNote, shownAs } from './estimands.ts';
import { estimateRows } from './estimate-rows.ts';
import { errorsRow, statRows, testRows, yesOrNo, type FooterRow } from './footer-rows.ts';
import type { TableOptions } from './options.ts';
import { blank, type Cell, type PrintTable, type Row } from './table.ts';
import { factorPattern, namesInOrder, namesOf, orderedTerms, sharedWarnings, withoutIndicators } from './terms.ts';
import { DOUBT_MARK, DOUBT_NOTE } from './test-titles.ts';

export interface TableResult {
  table: PrintTable;
  /** The estimates that it shows, under their titles, for its coefficient plot. */
  plotted: PlottedModel[];
  warnings: string[];
}

const EXACT_FIELDS = ['estimate', 'stdError', 'statistic', 'pValue', 'ciLow', 'ciHigh'] as const;

function chosenModels({ models }: Results, names: string[] | undefined, warnings: string[]): ModelResult[] {
  const known = models.map(({ name }) => name);
  const chosen = (names ?? namesInOrder({ models })).map((name) => {
    if (!known.includes(name)) throw unknownName('model', name, known, 'models');
    return models[known.indexOf(name)];
  });
  const failed = chosen.filter((model) => !succeeded(model)).map(({ name }) => name);
  if (failed.length === chosen.length)
    throw new Refusal('no-models', 'There is no fitted model to put in the table. Build one first.');
  if (failed.length > 0) warnings.push(`Left out of the table, as they cannot be fitted: ${listed(failed)}.`);
  return chosen.filter(succeeded);
}

/** Neighbours with the same title become one cell. */
function spanning(titles: string[], width: number): Row {
  const cells: Cell[] = [];
  titles.forEach((text, j) => {
    if (j > 0 && text !== '' && text === titles[j - 1])
      cells[cells.length - 1].span = (cells[cells.length - 1].span ?? 0) + width;
    else cells.push({ text, span: width, ruled: text !== '' });
  });
  return { cells: [blank, ...cells] };
}

/** Beside its parent, a copy needs only what sets it apart. Another outcome stands above its column already. */
const copyTitle = ({ kind, label }: NonNullable<ModelResult['copy']>, abbreviation: string): string =>
  kind === 'outcomes' ? abbreviation : capitalised(label);

function columnTitles(models: ModelResult[], { titles, numbered }: TableOptions): string[] {
  return models.map(
    ({ name, abbreviation, copy }) =>
      own(titles, name) ??
      (copy && models.some((other) => other.name === copy.of) ? copyTitle(copy, abbreviation) : undefined) ??
      (numbered && /^\(\d+\)$/.test(name) ? abbreviation : name),
  );
}

function headerRows(
  models: ModelResult[],
  options: TableOptions,
  width: number,
  titleOf: (term: string) => string,
): Row[] {
  const across = (texts: string[], ruled = false): Row => ({
    cells: [blank, ...texts.map((text) => ({ text, span: width, ruled }))],
  });
  const groups = models.map(({ name }) => own(options.groups, name) ?? '');
  const outcomes = models.map(({ statement }) => outcomeTitle(statement, titleOf));
  const titles = columnTitles(models, options);
  const numbers = models.map((_, j) => `(${j + 1})`);
  const second = { errors: 'SE', t: 't', p: 'p', interval: '95% CI', none: '' }[options.uncertainty];
  return [
    ...(groups.some(Boolean) ? [spanning(groups, width)] : []),
    spanning(outcomes, width),
    ...(options.numbered ? [across(numbers)] : []),
    across(titles, width > 1),
    ...(width > 1 ? [{ cells: [blank, ...models.flatMap(() => [{ text: 'Estimate' }, { text: second }])] }] : []),
  ];
}

function exactRows(models: ModelResult[]): PrintTable['exact'] {
  const estimates = models.flatMap(({ name, coefficients, auxiliary }) =>
    [...coefficients, ...auxiliary].map((row) => [name, row.term, ...EXACT_FIELDS.map((field) => row[field])]),
  );
  const stats = models.flatMap(({ name, stats: all }) =>
    Object.entries(all).flatMap(([key, value]) => (typeof value === 'number' ? [[name, key, value]] : [])),
  );
  return [
    ['Model', 'Term', 'Estimate', 'Standard error', 'Statistic', 'p-value', '95% from', '95% to'],
    ...estimates,
    ...stats,
  ];
}

export function modelsTable(results: Results, options: TableOptions): TableResult {
  const warnings: string[] = [];
  const models = chosenModels(results, options.models, warnings).map((model) => shownAs(model, options.show));
  const width = options.placement === 'beside' && options.uncertainty !== 'none' ? 2 : 1;
  const statements = models.map(({ statement }) => statement);
  const usualTitle = titlesOf(options.useLabels ? results.data : { ...results.data, labels: {} }, statements);
  const titleOf: TitleOf = (term) => own(options.rename, term) ?? usualTitle(term);
  const byTerm = models.map(
    ({ coefficients, auxiliary }) => new Map([...coefficients, ...auxiliary].map((row) => [row.term, row])),
  );
  const estimatesOf = (term: string): (Coefficient | undefined)[] => byTerm.map((rows) => rows.get(term));
  const groupOf = (term: string): string | undefined =>
    namesOf(term)
      .map((name) => own(options.indicate, name))
      .find(Boolean);
  const hiddenAs = (term: string): string | undefined => namesOf(term).find((name) => options.hide?.includes(name));
  const terms = orderedTerms(models, options.order);

  const shown = terms.filter((term) => !groupOf(term) && !hiddenAs(term));
  const indicators = [...new Set(terms.flatMap((term) => groupOf(term) ?? []))].map((title): FooterRow => {
    const members = terms.filter((term) => groupOf(term) === title);
    // A model that absorbs a factor has it as surely as one with its indicators.
    const factors = [...new Set(members.map((term) => factorPattern(term)?.slice(0, -2)))];
    const absorbsAll = (statement: Statement): boolean =>
      factors.every((factor) => factor !== undefined && hasFixedEffects(statement, factor));
    return {
      title,
      cells: byTerm.map((rows, j) => yesOrNo(members.some((term) => rows.has(term)) || absorbsAll(statements[j]))),
    };
  });
  const tests = options.tests ? testRows(models, results.tests.filter(succeeded)) : [];
  const hasOwnRow = (column: string): boolean => {
    const pattern = `${column}=*`;
    const title = own(options.indicate, pattern);
    const members = terms.filter((term) => title !== undefined && groupOf(term) === title);
    return members.length > 0 && members.every((term) => factorPattern(term) === pattern);
  };
  const isHidden = (column: string): boolean => options.hide?.includes(`${column}=*`) ?? false;
  const effects = options.effectRows ? effectRows(statements, titleOf, { hasOwnRow, isHidden }) : [];
  const footers = [
    [...indicators, ...effects, ...(options.errorsRow ? [errorsRow(models, titleOf, options.autoNote)] : [])],
    [...statRows(models, options.stats, options.digits), ...tests],
  ];
  const rowOf = ({ title, cells, continues }: FooterRow): Row => ({
    cells: [
      { text: title },
      ...cells.map((cell) => (width > 1 ? { ...cell, span: width, centred: cell.value !== undefined } : cell)),
    ],
    continues,
  });
  const hidden = [...new Set(terms.flatMap((term) => (groupOf(term) ? [] : (hiddenAs(term) ?? []))))];
  const hiddenTitles = hidden.map((name) =>
    name.endsWith('=*') ? `the levels of ${titleOf(name.slice(0, -2))}` : titleOf(name),
  );
  const aboutRows = [
    ...(effects.some(({ cells }) => cells.some(({ text }) => text === IMPLIED)) ? [IMPLIED_NOTE] : []),
    ...(tests.some((row) => row.continues) ? ['p-values of tests in square brackets.'] : []),
    ...(tests.some(({ cells }) => cells.some(({ stars }) => stars === DOUBT_MARK)) ? [DOUBT_NOTE] : []),
    ...(hidden.length > 0 ? [`Not shown: ${listed(hiddenTitles)}.`] : []),
  ];
  const columns = options.numbered ? models.map((_, j) => `(${j + 1})`) : columnTitles(models, options);
  const note = options.autoNote && automaticNote({ models, columns, options, titleOf, aboutRows });
  const body = inBlocks(models, shown, estimatesOf, (term, row) => estimateRows(titleOf(term), row, options), titleOf);
  const table: PrintTable = {
    caption: options.caption,
    label: options.label,
    columns: ['text', ...Array<'figures'>(width * models.length).fill('figures')],
    header: headerRows(models, options, width, titleOf),
    sections: [...body, ...footers.map((rows) => rows.map(rowOf))].filter((rows) => rows.length > 0),
    notes: [[estimandNote(models, options.show), note, options.note].filter(Boolean).join(' ')].filter(Boolean),
    exact: exactRows(models),
  };
  const places = new Map(shown.map((term, place) => [term, place]));
  const plotted = models.map((model) => ({
    name: own(options.titles, model.name) ?? model.name,
    outcome: outcomeTitle(model.statement, titleOf),
    coefficients: withoutIndicators(model)
      .filter(({ term }) => places.has(term) && !term.endsWith(INTERCEPT))
      .sort((a, b) => Number(places.get(a.term)) - Number(places.get(b.term)))
      .map((row) => ({ ...row, term: titleOf(row.term) })),
  }));
  return {
    table,
    plotted,
    warnings: [
      ...warnings,
      ...sharedWarnings(
        models.map(({ name, warnings: said }) => ({
          name,
          warnings: said.filter((text) => /converge|rests? on (one|very few)|zero by construction/.test(text)),
        })),
      ),
    ],
  };
}
