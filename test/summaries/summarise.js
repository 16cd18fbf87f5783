import { readOptions } from '../../engine/model/options.ts';
import { SUMMARIES } from '../../engine/report/summaries/index.ts';
import { openStudy } from '../support/analyse.js';

export async function datasetOf(data, rest) {
  return (await openStudy(data, rest)).study.dataset;
}

export function summarise(dataset, id, options = {}) {
  const summary = SUMMARIES.find((candidate) => candidate.id === id);
  return summary.run(dataset, readOptions(summary.options, options));
}
