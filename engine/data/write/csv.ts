import { open } from 'node:fs/promises';
import { reportProgress } from '../../base/progress.ts';
import { cellText, type Table } from '../table.ts';

const ROWS_AT_A_TIME = 10_000;

/** Text that a spreadsheet would run as a formula. A signed number is none. */
export function looksLikeFormula(text: string): boolean {
  return /^\s*[=@]|^[\t\r]/.test(text) || (/^\s*[+-]./.test(text) && !/^[+-][\d.,]+(e[+-]?\d+)?\**$/i.test(text));
}

/** A leading apostrophe keeps a spreadsheet from running text. */
export function csvField(text: string): string {
  const safe = looksLikeFormula(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** UTF-8 with a byte-order mark, without which Excel assumes a local encoding. Labelled numbers stay numbers. */
export async function writeCsv({ rowCount, columns }: Table, path: string): Promise<string[]> {
  const cells = [...columns.values()].map((column) =>
    column.kind === 'number' ? { ...column, valueLabels: undefined } : column,
  );
  const file = await open(path, 'w');
  try {
    await file.writeFile(`\ufeff${[...columns.keys()].map(csvField).join(',')}\r\n`);
    for (let from = 0; from < rowCount; from += ROWS_AT_A_TIME) {
      reportProgress('Writing the data', from / rowCount);
      const lines = Array.from({ length: Math.min(ROWS_AT_A_TIME, rowCount - from) }, (_, i) =>
        cells
          .map((column) => (column.kind === 'text' || column.spelling ? csvField : String)(cellText(column, from + i)))
          .join(','),
      );
      await file.writeFile(`${lines.join('\r\n')}\r\n`);
    }
  } finally {
    await file.close();
  }
  const texts = [...columns.keys(), ...cells.flatMap((column) => (column.kind === 'text' ? column.levels : []))];
  const guarded = texts.find(looksLikeFormula);
  return guarded
    ? [
        `Text such as "${guarded}" got a leading apostrophe, so that no spreadsheet runs it. xlsx and dta keep it as it is.`,
      ]
    : [];
}
