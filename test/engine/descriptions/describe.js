import { readOptions } from '../../../engine/base/options.ts';
import { DESCRIPTIONS } from '../../../engine/descriptions/index.ts';
import { loadAnalysis } from '../../support/analyse.js';

export async function datasetOf(data, rest) {
  return (await loadAnalysis(data, rest)).runner.dataset;
}

/** That of an analysis without labels, steps or models. */
const STUDY = { titleOf: String, definitionOf: () => 'As read.', models: () => [], usedColumns: () => [] };

export function describeData(dataset, id, options = {}) {
  const summary = DESCRIPTIONS.find((candidate) => candidate.id === id);
  return summary.run(dataset, readOptions(summary.options, options), STUDY);
}
