import { extname } from 'node:path';
import { exportExcerpt } from '../../engine/analysis/exporting/exports.ts';
import { loadAnalysis } from './analyse.js';

/** Exports a part of an analysis to `path`, and returns the warnings. */
export async function exportTo(path, data, rest, part = 'tables') {
  return exportExcerpt(await loadAnalysis(data, rest), { part }, extname(path).slice(1).toLowerCase(), path);
}
