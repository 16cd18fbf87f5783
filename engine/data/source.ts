import { readFileSync } from 'node:fs';
import type { SourceSpec } from './source-schema.ts';
import type { Column, Table } from './table.ts';
export interface Source {
  table: Table;
  warnings: string[];
}
export async function loadSource(spec: SourceSpec, _keys: object, locate: (f: string) => string): Promise<Source> {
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
  return { table: { rowCount: rows.length, columns }, warnings: [] };
}
