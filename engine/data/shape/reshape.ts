import { Refusal } from '../../base/refusal.ts';
import type { Reading } from '../read/raw.ts';
import type { ReshapeSpec } from '../source-schema.ts';
import { cellText, findColumn, rowsWhere, takeRows, type Table } from '../table.ts';
import { spread } from './spread.ts';
import { feedsOfPeriods, feedsOfStubs, stack } from './stack.ts';

/** What the reshaped table is indexed by. */
export interface ReshapeKeys {
  units: string[];
  time?: string;
}

function selected(table: Table, where: ReshapeSpec['where'] = {}): Table {
  return Object.entries(where).reduce((rest, [name, wanted]) => {
    const column = findColumn(rest, name);
    const rows = rowsWhere(
      rest.rowCount,
      (row) => cellText(column, row) === String(wanted) || (column.kind === 'number' && column.values[row] === wanted),
    );
    if (rows.length > 0) return takeRows(rest, rows);
    throw new Refusal(
      'reshape',
      `No row has ${name} = ${wanted}. Choose a value that occurs, such as "${cellText(column, 0)}".`,
    );
  }, table);
}

export function reshape(
  table: Table,
  spec: ReshapeSpec,
  { units, time }: ReshapeKeys,
  reading: Reading,
  warnings: string[],
): Table {
  const { stubs = [], series, value = 'value' } = spec;
  if (time === undefined) {
    throw new Refusal('reshape', 'Reshaping needs a name for the column of periods. Give one as the time.', {
      field: 'panel.time',
    });
  }
  if (stubs.length > 0 && series !== undefined) {
    throw new Refusal('reshape', 'A file is reshaped either by "stubs" or by "series". Remove one of the two.');
  }
  const rows = selected(table, spec.where);
  const feeds = stubs.length > 0 ? feedsOfStubs(rows, stubs) : feedsOfPeriods(rows, value);
  if (feeds.length === 0 && !rows.columns.has(time)) {
    const message =
      'No column is named as a period, such as 1990 or 2001-Q1. For names such as gdp1990, give their "stubs".';
    throw new Refusal('reshape', message);
  }
  const long = feeds.length > 0 ? stack(rows, feeds, time, reading) : rows;
  return series === undefined
    ? long
    : spread(long, { ...spec, series, value, keys: [...units, time] }, reading, warnings);
}
