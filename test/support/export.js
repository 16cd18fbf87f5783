import { extname } from 'node:path';
import { exportSubject } from '../../engine/analysis/exports.ts';
import { openStudy } from './analyse.js';

/** Exports a part of an analysis to `path`, and returns the warnings. */
export async function exportTo(path, data, rest, part = 'tables') {
  return exportSubject(await openStudy(data, rest), { part }, extname(path).slice(1).toLowerCase(), path);
}
