import { readFileSync } from 'node:fs';
import type { SourceSpec } from './source-schema.ts';
import type { Column, Table } from './table.ts';
export interface Detected {
  format: 'text' | 'xlsx' | 'xls' | 'ods' | 'dta' | 'sav' | 'parquet';
  sheet?: string;
  sheets?: string[];
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  headerRow?: number;
  dateOrder?: 'day-first' | 'month-first';
}
export interface Layout {
  name: string;
  description: string;
  reshape?: SourceSpec['reshape'];
  unit: string;
  time: string;
}
export interface JoinReport {
  file: string;
  matched: number;
  unmatched: number;
  unusedKeys: number;
  examples: string[];
  columns: string[];
}
export interface Source {
  table: Table;
  warnings: string[];
  detected: Detected;
  layout?: Layout;
  joins: JoinReport[];
}
export async function loadSource(
  spec: SourceSpec,
  _keys: { unit?: string; time?: string },
  locate: (f: string) => string,
): Promise<Source> {
  const [head, ...rows] = readFileSync(locate(spec.file), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((l) => l.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((c) => c.replace(/^"|"$/g, '')));
  const columns = new Map<string, Column>(
    head.map((name, j): [string, Column] => {
      const cells = rows.map((r) => (r[j] === 'NA' ? '' : r[j]));
      if (cells.every((c) => c === '' || !isNaN(+c)))
        return [name, { kind: 'number', values: Float64Array.from(cells, (c) => (c === '' ? NaN : +c)) }];
      const levels = [...new Set(cells)].filter(Boolean);
      return [name, { kind: 'text', levels, codes: Int32Array.from(cells, (c) => levels.indexOf(c)) }];
    }),
  );
  return { table: { rowCount: rows.length, columns }, warnings: [], detected: { format: 'text' }, joins: [] };
}
