// Writes dta release 118, which Stata reads from version 14 on.
import { open } from 'node:fs/promises';
import { reportProgress } from '../../base/progress.ts';
import { listed } from '../../base/wording.ts';
import { dayCount, PERIODS_A_YEAR } from '../calendar.ts';
import type { Column, Table } from '../table.ts';
import { stataNames } from './stata-names.ts';

interface Variable {
  type: number;
  width: number;
  format: string;
  write: (row: number, target: Buffer, offset: number) => void;
  truncated?: boolean;
}

const DOUBLE = 65_526;
const MISSING = 2 ** 1023;
const LONGEST_STRING = 2045;
const BLOCK_BYTES = 1 << 22;

/** Text in a field of `width` bytes that ends in a zero. No character is cut in half. */
function padded(text: string, width: number): Buffer {
  const field = Buffer.alloc(width);
  field.write(text, 0, width - 1);
  return field;
}

function unsigned(value: number, width: number): Buffer {
  const field = Buffer.alloc(width);
  field.writeUIntLE(value, 0, Math.min(width, 6));
  return field;
}

function tagged(tag: string, ...parts: (Buffer | string)[]): Buffer {
  return Buffer.concat([`<${tag}>`, ...parts, `</${tag}>`].map((part) => Buffer.from(part)));
}

function variableOf(stored: Column): Variable {
  const column = stored.spelling ?? stored;
  if (column.kind === 'text') {
    const longest = column.levels.reduce((most, level) => Math.max(most, Buffer.byteLength(level)), 1);
    const width = Math.min(longest, LONGEST_STRING);
    const write: Variable['write'] = (row, target, offset) =>
      target.write(column.levels[column.codes[row]] ?? '', offset, width);
    return { type: width, width, format: `%${Math.min(width, 40)}s`, write, truncated: longest > width };
  }
  const calendar = column.kind === 'time' ? column.calendar : undefined;
  const origin = !calendar ? 0 : calendar === 'day' ? dayCount(1960, 1, 1) : 1960 * PERIODS_A_YEAR[calendar];
  const write: Variable['write'] = (row, target, offset) =>
    target.writeDoubleLE(Math.abs(column.values[row]) < MISSING ? column.values[row] - origin : MISSING, offset);
  return { type: DOUBLE, width: 8, format: calendar ? `%t${calendar[0]}` : '%10.0g', write };
}

function wholeLabels(column: Column): [number, string][] {
  const labels = column.kind === 'number' ? [...(column.valueLabels ?? [])] : [];
  return labels.filter(([value]) => value === (value | 0)).sort(([a], [b]) => a - b);
}

function labelSet(name: string, labels: [number, string][]): Buffer {
  const texts = labels.map(([, label]) => Buffer.from(`${label}\0`));
  let length = 0;
  const offsets = texts.map((text) => unsigned((length += text.length) - text.length, 4));
  const values = labels.map(([value]) => unsigned(value >>> 0, 4));
  const table = Buffer.concat([unsigned(labels.length, 4), unsigned(length, 4), ...offsets, ...values, ...texts]);
  return tagged('lbl', unsigned(table.length, 4), padded(name, 129), Buffer.alloc(3), table);
}

/** What stands before and after the rows. */
function frame(
  { rowCount, columns }: Table,
  variables: Variable[],
  names: string[],
  dataBytes: number,
): [Buffer, Buffer] {
  const entries = [...columns];
  const labels = entries.map(([, column]) => wholeLabels(column));
  const header = tagged(
    'header',
    tagged('release', '118'),
    tagged('byteorder', 'LSF'),
    tagged('K', unsigned(columns.size, 2)),
    tagged('N', unsigned(rowCount, 8)),
    tagged('label', unsigned(0, 2)),
    tagged('timestamp', unsigned(0, 1)),
  );
  const descriptions = entries.map(([name, { label }], j) =>
    [...(label ?? (name === names[j] ? '' : name))].slice(0, 80).join(''),
  );
  const before = [
    tagged('variable_types', ...variables.map(({ type }) => unsigned(type, 2))),
    tagged('varnames', ...names.map((name) => padded(name, 129))),
    tagged('sortlist', Buffer.alloc(2 * columns.size + 2)),
    tagged('formats', ...variables.map(({ format }) => padded(format, 57))),
    tagged('value_label_names', ...names.map((name, j) => padded(labels[j].length > 0 ? name : '', 129))),
    tagged('variable_labels', ...descriptions.map((text) => padded(text, 321))),
    tagged('characteristics'),
  ];
  const sets = names.flatMap((name, j) => (labels[j].length > 0 ? [labelSet(name, labels[j])] : []));
  const after = [tagged('strls'), tagged('value_labels', ...sets), Buffer.from('</stata_dta>')];
  const opening = Buffer.concat([Buffer.from('<stata_dta>'), header]);
  const lengthOf = ({ length }: Buffer): number => length;
  const lengths = [
    0,
    opening.length,
    tagged('map').length + 14 * 8,
    ...before.map(lengthOf),
    tagged('data').length + dataBytes,
    ...after.map(lengthOf),
  ];
  let position = 0;
  const map = tagged('map', ...lengths.map((length) => unsigned((position += length), 8)));
  return [
    Buffer.concat([opening, map, ...before, Buffer.from('<data>')]),
    Buffer.concat([Buffer.from('</data>'), ...after]),
  ];
}

export async function writeStata(table: Table, path: string): Promise<string[]> {
  const { rowCount, columns } = table;
  const names = stataNames([...columns.keys()]);
  const variables = [...columns.values()].map(variableOf);
  const rowWidth = variables.reduce((total, { width }) => total + width, 0);
  const [before, after] = frame(table, variables, [...names.values()], rowWidth * rowCount);
  const file = await open(path, 'w');
  try {
    await file.writeFile(before);
    for (let row = 0; row < rowCount;) {
      reportProgress('Writing the data', row / rowCount);
      const block = Buffer.alloc(rowWidth * Math.min(Math.ceil(BLOCK_BYTES / rowWidth), rowCount - row));
      for (let offset = 0; offset < block.length; row++) {
        for (const { write, width } of variables) write(row, block, (offset += width) - width);
      }
      await file.writeFile(block);
    }
    await file.writeFile(after);
  } finally {
    await file.close();
  }
  const renamed = [...names].filter(([name, given]) => name !== given).map(([name, given]) => `"${name}" is ${given}`);
  const cut = [...columns.keys()].filter((_, j) => variables[j].truncated);
  return [
    ...(renamed.length > 0 ? [`Renamed for Stata: ${listed(renamed)}.`] : []),
    ...(cut.length > 0 ? [`Text was cut to ${LONGEST_STRING} bytes in ${listed(cut)}.`] : []),
  ];
}
