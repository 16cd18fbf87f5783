import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { readAnalysis, type Analysis } from '../../engine/analysis/schema.ts';
import type { Locate } from '../../engine/analysis/files.ts';
import { Refusal } from '../../engine/base/refusal.ts';
import { fileRefusal } from './file-errors.ts';

export const MOST_DOCUMENT_BYTES = 20_000_000;

/** An analysis written as JSON. Its files are absolute, or relative to it. */
export async function readAnalysisFile(path: string): Promise<{ analysis: Analysis; locate: Locate }> {
  let input: unknown;
  try {
    if ((await stat(path)).size > MOST_DOCUMENT_BYTES) throw new SyntaxError('it is far too large');
    input = JSON.parse((await readFile(path, 'utf8')).replace(/^\uFEFF/, ''));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw fileRefusal(error, 'read', path);
    const message = `"${basename(path)}" is not an analysis in JSON (${error.message}). Give an analysis file or a .panelist project.`;
    throw new Refusal('invalid-json', message);
  }
  return { analysis: readAnalysis(input), locate: (file) => resolve(dirname(path), file) };
}
