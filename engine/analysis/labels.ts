import type { Dataset } from '../data/dataset.ts';
import { adjustmentOf, madeTitle, parsed, verbatimAmong, type Naming } from '../report/titles.ts';
import { lineagesOf, type Lineage } from './lineage.ts';
import type { Analysis } from './schema.ts';

/** What a variable still is after its later changes, if those were only adjustments. */
function definingExpression({ origin, changes }: Lineage): string | undefined {
  const keepsItsMeaning = changes.every((step) => {
    const expression = step.step === 'compute' ? parsed(step.expression) : undefined;
    return step.step !== 'recode' && (!expression || adjustmentOf(expression, String)?.subject.type === 'name');
  });
  return origin?.step === 'compute' && keepsItsMeaning ? origin.expression : undefined;
}

/** The labels of variables: from the analysis, from the file, or else made from those of their sources. */
export function labelsOf(analysis: Analysis, dataset: Dataset): Record<string, string> {
  const { variables = {}, labels: given = {} } = analysis;
  const fromFile = [...dataset.panel.table.columns].flatMap(([name, { label }]): [string, string][] =>
    label && !Object.hasOwn(variables, name) ? [[name, label]] : [],
  );
  const labels = new Map([...fromFile, ...Object.entries(given)]);
  for (const [name, lineage] of lineagesOf(analysis, [])) {
    const expression = definingExpression(lineage);
    if (labels.has(name) || expression === undefined) continue;
    const title = madeTitle(name, expression, (source) => labels.get(source) ?? source);
    if (title !== name) labels.set(name, title);
  }
  return Object.fromEntries(labels);
}

export function namingOf(analysis: Analysis, dataset: Dataset): Required<Naming> {
  return { labels: labelsOf(analysis, dataset), verbatim: verbatimAmong(dataset.columnNames) };
}
