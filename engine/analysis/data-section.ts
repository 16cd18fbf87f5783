// The data of an analysis in the words of a paper.
import { basename } from 'node:path';
import { countedUnits } from '../base/shape-wording.ts';
import { counted, listed } from '../base/wording.ts';
import { mainSpecs } from '../data/source.ts';
import type { Step } from '../data/steps/schema.ts';
import { sentences } from '../figures/figure.ts';
import { preparationSentences } from '../report/prose/preparation.ts';
import { conditionInWords, titlesOf, type TitleOf } from '../report/titles.ts';
import { underFinalNames } from './lineage.ts';
import type { Run } from './run.ts';
import type { Analysis } from './schema.ts';

function joinSentences({ data }: Analysis, { joins }: Run, titleOf: TitleOf): string[] {
  return (data.join ?? []).map(({ file, on }, index) => {
    const { columns, unmatched } = joins[index];
    const keys = (Array.isArray(on) ? on : Object.keys(on)).map(titleOf);
    const matches = unmatched === 0 ? 'every row found a match' : `${counted(unmatched, 'row')} found no match`;
    return `We joined ${listed(columns.map(titleOf), 12)} from ${basename(file)}, by ${listed(keys)} (${matches}).`;
  });
}

export function dataParagraphs(analysis: Analysis, run: Run): string[] {
  const { data } = run.results;
  const titleOf = titlesOf(data);
  const { steps = [], variables = {}, filter, balanced } = analysis;
  const derived = Object.entries(variables).map(([name, expression]): Step => ({ step: 'compute', name, expression }));
  const files = [...new Set(mainSpecs(analysis.data).map(({ file }) => basename(file)))];
  const preparation = [
    `The data come from ${listed(files)}.`,
    ...joinSentences(analysis, run, titleOf),
    ...preparationSentences([...underFinalNames(steps), ...derived], run.steps, titleOf),
  ];
  const { rows, units, firstPeriod, lastPeriod, balanced: isBalanced } = data.shape;
  const span = firstPeriod === lastPeriod ? `in ${firstPeriod}` : `from ${firstPeriod} to ${lastPeriod}`;
  const panel = sentences(
    filter && `We use the rows where ${conditionInWords(filter, titleOf)}.`,
    balanced && 'We keep only the units that have every period.',
    `The panel is ${isBalanced ? 'balanced' : 'unbalanced'}, with ${counted(rows, 'observation')} of ${countedUnits(units, data.unit)} ${span}.`,
  );
  return preparation.length > 2 ? [preparation.join(' '), panel] : [sentences(...preparation, panel)];
}
