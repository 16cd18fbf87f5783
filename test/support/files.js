import { writeFileSync } from 'node:fs';
import { EngineCache } from '../../engine/analysis/running/cache.ts';
import { readAnalysis } from '../../engine/analysis/document/lowering.ts';
import { viewOf } from '../../engine/analysis/requests/view.ts';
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
  async function open(file, options, { unit = '', time } = {}) {
    const analysis = readAnalysis({ data: { file, ...options }, panel: { unit, time } });
    const [cache, locate] = [new EngineCache(), (path) => path];
    const { table, reports, refusal } = await cache.prepared(analysis, locate);
    if (refusal) throw refusal;
    const { source } = await viewOf(cache, { ...analysis, panel: { unit: '' } }, locate);
    return { ...source, table, reports };
  }
  const load = (content, options, panel) => open(put(content), options, panel);
  return { scratch, put, open, load, cells: async (...args) => cellsOf((await load(...args)).table) };
}
