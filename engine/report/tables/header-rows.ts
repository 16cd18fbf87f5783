// The titles above the columns of a table of models.
import { own } from '../../base/records.ts';
import { capitalised } from '../../base/wording.ts';
import type { ModelResult } from '../../model/results/result.ts';
import { outcomeTitle } from '../statement-words.ts';
import type { TableOptions } from './options.ts';
import { blank, type Cell, type Row } from './table.ts';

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

export function columnTitles(models: ModelResult[], { titles, numbered }: TableOptions): string[] {
  return models.map(
    ({ name, abbreviation, copy }) =>
      own(titles, name) ??
      (copy && models.some((other) => other.name === copy.of) ? copyTitle(copy, abbreviation) : undefined) ??
      (numbered && /^\(\d+\)$/.test(name) ? abbreviation : name),
  );
}

export function headerRows(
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
