// The entries of an analysis that depend on the data alone: descriptions and guides.
import { reportProgress } from '../base/progress.ts';
import { blaming } from '../base/refusal.ts';
import { Dataset } from '../data/dataset.ts';
import { shapeOf, type Sample } from '../data/sample.ts';
import type { Described } from '../descriptions/declaration.ts';
import { DESCRIPTIONS } from '../descriptions/index.ts';
import type { GuideResult } from '../diagnostics/guide/result.ts';
import { guideOptions, whichModel } from '../diagnostics/guide/which-model.ts';
import { sentences } from '../figures/figure.ts';
import { findMethod, readOptions } from '../model/options.ts';
import type { DescriptionResult } from '../report/results.ts';
import { titlesOf, verbatimAmong } from '../report/titles.ts';
import type { Computed } from './computed.ts';
import { labelsOf } from './labels.ts';
import type { Runner } from './runner.ts';
import type { DescriptionSpec, GuideSpec } from './schema.ts';

/** The same columns, with other rows as those that pass the filter. */
const narrowed = (dataset: Dataset, sample: Sample): Dataset => Object.create(dataset, { sample: { value: sample } });

/** Every table and figure says whose rows it describes. */
function onSample({ details, figures }: Described, model: string, sample: Sample): Partial<DescriptionResult> {
  const said = `On the sample of the model ${model}.`;
  return {
    sample: { model, shape: shapeOf(sample) },
    details: details.map((detail) => ({ ...detail, note: sentences(said, detail.note) })),
    figures: figures.map((figure) => ({ ...figure, note: sentences(said, figure.note) })),
  };
}

export function runDescription(runner: Runner, spec: DescriptionSpec): Computed<DescriptionResult, DescriptionSpec> {
  const { summary: id, model, ...input } = spec;
  const method = findMethod('summary', DESCRIPTIONS, id);
  const options = readOptions(method.options, input, ['summary', 'model']);
  return runner.remember([id, options, model, model && runner.keyOf(model)], () => {
    reportProgress(method.label);
    const sample = model === undefined ? undefined : blaming('model', () => runner.fitted(model)).fit.sample;
    const { resolved, ...described } = method.run(sample ? narrowed(runner.dataset, sample) : runner.dataset, options);
    return {
      result: {
        summary: id,
        label: method.label,
        ...described,
        ...(model && sample && onSample(described, model, sample)),
      },
      resolved: { summary: id, model, ...options, ...resolved },
    };
  });
}

export function runGuide(runner: Runner, spec: GuideSpec): Computed<GuideResult, GuideSpec> {
  const { filter, ...input } = spec;
  const options = readOptions(guideOptions, input, ['filter']);
  const { analysis, dataset } = runner;
  const naming = { labels: labelsOf(analysis, dataset), verbatim: verbatimAmong(dataset.columnNames) };
  return runner.remember(['guide', options, filter, options.question === 'long-run' && naming.labels], () => {
    reportProgress('Comparing the models');
    return {
      result: whichModel({ dataset, filter, required: [] }, options, titlesOf(naming)),
      resolved: { ...options, filter },
    };
  });
}
