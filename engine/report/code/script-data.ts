// The data that the scripts read: every row, under names that both languages take, with what they cannot compute.
import type { Dataset } from '../../data/dataset.ts';
import { numberColumn } from '../../data/expression/values.ts';
import { linksFrom } from '../../data/spatial/weights.ts';
import { takeRows, type Column, type Table } from '../../data/table.ts';
import { isStataName } from '../../data/write/stata-names.ts';

const RESERVED_IN_R = /^(if|else|repeat|while|function|for|next|break|in|TRUE|FALSE|NULL|Inf|NaN|NA(_\w+)?)$/;

export class ScriptData {
  readonly unit: string;
  readonly time: string;
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly columns = new Map<string, Column>();

  constructor(readonly dataset: Dataset) {
    const { units, periods, unitName, timeName, step } = dataset.panel;
    for (const name of dataset.availableNames()) this.stored(`column ${name}`, name, () => dataset.column(name));
    const unitIsPlain = dataset.panel.unitColumns.length === 1 && this.isWhole(unitName);
    this.unit = unitIsPlain
      ? this.column(unitName)
      : this.stored('unit', `${unitName}_id`, () => numberColumn(Float64Array.from(units.codes, (code) => code + 1)));
    this.time =
      timeName !== undefined && step === 1 && this.isWhole(timeName) && this.countsSteps(timeName)
        ? this.column(timeName)
        : this.stored('time', 'period', () =>
            numberColumn(Float64Array.from(periods.codes, (code) => periods.positions[code] + 1)),
          );
  }

  column(name: string): string {
    return this.nameFor(`column ${name}`, name);
  }

  /** The columns that go by another name here, as pairs of that and their own. */
  get renamed(): string[][] {
    return this.dataset
      .availableNames()
      .map((name) => [this.column(name), name])
      .filter(([safe, name]) => safe !== name);
  }

  /** A name of its own for whatever `key` stands for. */
  nameFor(key: string, wanted: string): string {
    const known = this.names.get(key);
    if (known) return known;
    const plain = wanted
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/\W+/g, '_')
      .replace(/^_+|_+$/g, '')
      .slice(0, 26);
    const base = isStataName(plain) && !RESERVED_IN_R.test(plain) ? plain : `v${plain}`;
    let name = base;
    for (let n = 2; this.taken.has(name); n++) name = `${base}_${n}`;
    this.taken.add(name);
    this.names.set(key, name);
    return name;
  }

  /** Puts a column into the data file. */
  stored(key: string, wanted: string, compute: () => Column): string {
    const name = this.nameFor(key, wanted);
    if (!this.columns.has(name)) this.columns.set(name, compute());
    return name;
  }

  /** The number that the data file has in a row of the dataset. */
  numberAt(name: string, row: number): number | undefined {
    const column = this.columns.get(name);
    return column?.kind === 'number' ? column.values[row] : undefined;
  }

  /** Not so where periods are counted as they occur, or where 12019 follows 122018. */
  private countsSteps(timeName: string): boolean {
    const { codes, positions } = this.dataset.panel.periods;
    const column = this.dataset.column(timeName);
    if (column.kind !== 'number') return false;
    const origin = column.values[0] - positions[codes[0]];
    return column.values.every((value, row) => value - positions[codes[row]] === origin);
  }

  /** Whether a column holds whole numbers from 0 up, which Stata takes as a factor or an index. */
  isWhole(name: string): boolean {
    const column = this.dataset.column(name);
    return (
      column.kind === 'number' &&
      !column.spelling &&
      column.values.every((value) => Number.isNaN(value) || (value >= 0 && value < 2 ** 31 && Number.isInteger(value)))
    );
  }

  /** Whether its own values can serve as a factor, whose base is the lowest in both languages. */
  numbersItsLevels(name: string): boolean {
    return this.isWhole(name) && this.dataset.column(name).base === undefined;
  }

  /** The neighbours as an edge list, by the numbers that `unit` has. */
  links(): string {
    const { units } = this.dataset.panel;
    const column = this.columns.get(this.unit);
    const numbers = new Float64Array(units.count);
    if (column?.kind === 'number') units.codes.forEach((unit, row) => (numbers[unit] = column.values[row]));
    const lines = linksFrom(this.dataset.neighbours().links).flatMap((row, from) =>
      [...row].map(([to, weight]) => [numbers[from], numbers[to], weight].join()),
    );
    return `${['from,to,weight', ...lines].join('\n')}\n`;
  }

  table(): Table {
    const { size, rows } = this.dataset.whole;
    const finite = (column: Column): Column =>
      column.kind === 'number'
        ? { ...column, values: column.values.map((value) => (Number.isFinite(value) ? value : NaN)) }
        : column;
    return takeRows(
      { rowCount: size, columns: new Map([...this.columns].map(([name, column]) => [name, finite(column)])) },
      rows,
    );
  }
}
