// The entries of an analysis that depend on the data alone: summaries and guides.
import { reportProgress } from '../base/progress.ts';
import type { GuideResult } from '../diagnostics/guide/result.ts';
import { guideOptions, whichModel } from '../diagnostics/guide/which-model.ts';
import { findMethod, readOptions } from '../model/options.ts';
import type { SummaryResult } from '../report/results.ts';
import { SUMMARIES } from '../report/summaries/index.ts';
import type { GuideSpec, SummarySpec } from './schema.ts';
import { type Computed, type Study } from './study.ts';

export function runSummary(study: Study, spec: SummarySpec): Computed<SummaryResult, SummarySpec> {
  const { summary: id, ...input } = spec;
  const summary = findMethod('summary', SUMMARIES, id);
  const options = readOptions(summary.options, input, ['summary']);
  return study.remember([id, options], () => {
    reportProgress(summary.label);
    const { resolved, ...description } = summary.run(study.dataset, options);
    return {
      result: { summary: id, label: summary.label, ...description },
      resolved: { summary: id, ...options, ...resolved },
    };
  });
}

export function runGuide(study: Study, spec: GuideSpec): Computed<GuideResult, GuideSpec> {
  const { filter, ...input } = spec;
  const options = readOptions(guideOptions, input, ['filter']);
  return study.remember(['guide', options, filter], () => {
    reportProgress('Comparing the models');
    return {
      result: whichModel({ dataset: study.dataset, filter, required: [] }, options),
      resolved: { ...options, filter },
    };
  });
}
