import { writeFileSync } from 'node:fs';
import { EngineCache } from '../../engine/analysis/cache.ts';
import { cellText, isMissing } from '../../engine/data/table.ts';
import { scratchFolder } from './scratch.js';

/** A table as lists by column: numbers, text or null. */
export function cellsOf({ columns, rowCount }) {
  const cell = (column, row) =>
    isMissing(column, row)
      ? null
      : column.kind === 'number' && !column.spelling
        ? column.values[row]
        : cellText(column, row);
  return Object.fromEntries(
    [...columns].map(([name, column]) => [name, Array.from({ length: rowCount }, (_, row) => cell(column, row))]),
  );
}

/** Gives functions that write a file and load it as an analysis would. */
export function fileBench() {
  const scratch = scratchFolder();
  const put = (content, name = 'data') => (writeFileSync(scratch(name), content), scratch(name));
  const open = (file, options, panel = {}) => new EngineCache().source({ file, ...options }, panel, (path) => path);
  const load = (content, options, panel) => open(put(content), options, panel);
  return { scratch, put, open, load, cells: async (...args) => cellsOf((await load(...args)).table) };
}
