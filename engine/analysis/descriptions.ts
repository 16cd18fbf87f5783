// The entries of an analysis that depend on the data alone: descriptions and guides.
import { reportProgress } from '../base/progress.ts';
import type { GuideResult } from '../diagnostics/guide/result.ts';
import { guideOptions, whichModel } from '../diagnostics/guide/which-model.ts';
import { findMethod, readOptions } from '../model/options.ts';
import type { DescriptionResult } from '../report/results.ts';
import { DESCRIPTIONS } from '../descriptions/index.ts';
import type { GuideSpec, DescriptionSpec } from './schema.ts';
import { type Runner } from './runner.ts';
import type { Computed } from './computed.ts';

export function runDescription(runner: Runner, spec: DescriptionSpec): Computed<DescriptionResult, DescriptionSpec> {
  const { summary: id, ...input } = spec;
  const method = findMethod('summary', DESCRIPTIONS, id);
  const options = readOptions(method.options, input, ['summary']);
  return runner.remember([id, options], () => {
    reportProgress(method.label);
    const { resolved, ...described } = method.run(runner.dataset, options);
    return {
      result: { summary: id, label: method.label, ...described },
      resolved: { summary: id, ...options, ...resolved },
    };
  });
}

export function runGuide(runner: Runner, spec: GuideSpec): Computed<GuideResult, GuideSpec> {
  const { filter, ...input } = spec;
  const options = readOptions(guideOptions, input, ['filter']);
  return runner.remember(['guide', options, filter], () => {
    reportProgress('Comparing the models');
    return {
      result: whichModel({ dataset: runner.dataset, filter, required: [] }, options),
      resolved: { ...options, filter },
    };
  });
}
