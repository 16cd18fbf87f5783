import { rmSync } from 'node:fs';
import { mkdtemp, readFile, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { enforceContentLimits } from '../../engine/analysis/document/content-limits.ts';
import { readAnalysis } from '../../engine/analysis/document/lowering.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import type { Locate } from '../../engine/analysis/document/files.ts';
import { Refusal } from '../../engine/base/refusal.ts';
import { fileRefusal } from '../../engine/runtime/file-errors.ts';

export const MOST_DOCUMENT_BYTES = 20_000_000;

/** An analysis of simulations needs no data file: the first draw stands in for it. */
async function onFirstDraw(input: object, simulation: object): Promise<{ analysis: Analysis; locate: Locate }> {
  const { firstDraw } = await import('../../engine/simulation/draw.ts');
  const folder = await mkdtemp(join(tmpdir(), 'panelist-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  await writeFile(join(folder, 'draw.txt'), firstDraw(simulation));
  return {
    analysis: readAnalysis({ ...input, data: { file: 'draw.txt' }, panel: { unit: 'id', time: 't' } }),
    locate: (file) => join(folder, file),
  };
}

/** The catalogue is large, and loaded only for this. */
async function writeOutVariations(analysis: Analysis): Promise<void> {
  const [{ catalogue }, { followBases, isWhole, withOwnOptionsSet }] = await Promise.all([
    import('../../engine/analysis/requests/catalogue.ts'),
    import('../../engine/analysis/document/variations.ts'),
  ]);
  analysis.models = analysis.models.map(withOwnOptionsSet);
  followBases(analysis, { catalogue: catalogue(), panel: analysis.panel }, isWhole);
}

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
  const { data, simulations } = (input ?? {}) as Partial<Analysis>;
  if (data === undefined && Array.isArray(simulations) && simulations.length > 0)
    return onFirstDraw(input as object, simulations[0]);
  const analysis = readAnalysis(input);
  enforceContentLimits(analysis);
  if (analysis.models.some(({ variation }) => variation)) await writeOutVariations(analysis);
  return { analysis, locate: (file) => resolve(dirname(path), file) };
}
