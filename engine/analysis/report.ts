// The report: the chosen parts of an analysis as one document.
import { basename } from 'node:path';
import { Refusal } from '../base/refusal.ts';
import { shapeInWords } from '../base/shape-wording.ts';
import { counted, listed } from '../base/wording.ts';
import { TESTS } from '../diagnostics/index.ts';
import { ESTIMATORS } from '../estimators/index.ts';
import { COVARIANCES } from '../model/covariance/index.ts';
import { findMethod, readOptions } from '../model/options.ts';
import type { Block, Document } from '../report/document.ts';
import { equationOf } from '../report/prose/equation.ts';
import { Bibliography, modelParagraph, testsParagraph } from '../report/prose/methods.ts';
import { reportOptions } from '../report/prose/options.ts';
import { succeeded } from '../report/results.ts';
import { detailTable, testsTable } from '../report/tables/result-tables.ts';
import { runDescription } from './descriptions.ts';
import type { Excerpt } from './request-schemas.ts';
import { firstProblem, type Run } from './run.ts';
import { type Runner } from './runner.ts';
import { figuresOf, tablesOf } from './excerpts.ts';

const paragraph = (text: string): Block => ({ kind: 'paragraph', text });

function sampleBlocks({ analysis }: Runner, { results: { data } }: Run): Block[] {
  const { variables = {}, filter, balanced } = analysis;
  const derived = Object.entries(variables).map(([name, source]) => `${name} = ${source}`);
  const sentences = [
    `The data, from ${basename(analysis.data.file)}, have ${counted(data.shape.rows, 'row')}: ${shapeInWords(data.shape, data.unit)}.`,
    filter && `Only rows where ${filter} are used.`,
    balanced && 'Only units with every period are used.',
    derived.length > 0 && `Derived variables: ${listed(derived, Infinity)}.`,
    ...data.warnings,
  ];
  return [paragraph(sentences.filter(Boolean).join(' '))];
}

function methodBlocks(
  { results, resolved }: Run,
  wanted: { methods: boolean; equations: boolean },
  bibliography: Bibliography,
): Block[] {
  const models = results.models.filter(succeeded).flatMap((result, index): Block[] => {
    const options = resolved.models[index];
    const method = findMethod('estimator', ESTIMATORS, result.estimator);
    const errors = method.errorOptions ? undefined : COVARIANCES.find(({ id }) => id === options.vcov?.type);
    const text = wanted.methods
      ? modelParagraph(
          result,
          { method, options },
          errors && { method: errors, options: options.vcov ?? {} },
          results.data.unit,
          bibliography,
        )
      : `${result.name}: ${result.label}.`;
    const hasEquation = wanted.equations && result.equation?.several !== true;
    return [
      paragraph(text),
      ...(hasEquation ? [{ kind: 'equation' as const, summands: equationOf(result, results.data) }] : []),
    ];
  });
  const tests = resolved.tests.map((options) => ({ method: findMethod('test', TESTS, options.test), options }));
  return [...models, ...(wanted.methods ? testsParagraph(tests, bibliography).map(paragraph) : [])];
}

export function reportOf(runner: Runner, run: Run): Document {
  const problem = firstProblem(run);
  if (problem) throw new Refusal(problem.code, `${problem.message} Mend or remove it, and the report can be made.`);
  const options = readOptions(reportOptions, runner.analysis.report ?? {});
  const { results } = run;
  const tables = (excerpt: Excerpt): Block[] =>
    tablesOf(run, excerpt).tables.map((table) => ({ kind: 'table', table }));
  const figures = (excerpt: Excerpt, skipped = 0): Block[] =>
    figuresOf(runner, run, excerpt)
      .slice(skipped)
      .filter(({ charts }) => charts.length > 0)
      .map((figure) => ({ kind: 'figure', figure }));
  const entries = (part: 'summaries' | 'models' | 'guides' | 'simulations'): Excerpt[] =>
    results[part].map((_, index) => ({ part, index }));
  const drawn = results.models.length > 0 ? run.tables.map((_, index): Excerpt => ({ part: 'tables', index })) : [];
  const descriptions = (): Block[] =>
    results.summaries.length > 0
      ? entries('summaries').flatMap((excerpt) => [...tables(excerpt), ...(options.figures ? figures(excerpt) : [])])
      : runDescription(runner, { summary: 'statistics' }).result.details.map((detail) => ({
          kind: 'table',
          table: detailTable(detail),
        }));
  const warnings = results.models
    .filter(succeeded)
    .flatMap(({ name, warnings: said }) => (said.length > 0 ? [paragraph(`${name}: ${said.join(' ')}`)] : []));
  const tests = results.tests.filter(succeeded);
  const bibliography = new Bibliography();
  const sections: Record<string, Block[] | false> = {
    Data: [...(options.sample ? sampleBlocks(runner, run) : []), ...(options.summaries ? descriptions() : [])],
    Methods: (options.methods || options.equations) && methodBlocks(run, options, bibliography),
    Results: [
      ...(options.tables ? [...drawn.flatMap(tables), ...warnings] : []),
      ...(options.figures ? drawn.flatMap((excerpt) => figures(excerpt)) : []),
      ...(options.modelFigures ? entries('models').flatMap((excerpt) => figures(excerpt, 1)) : []),
    ],
    Diagnostics: options.diagnostics && [
      ...(tests.length > 0 ? [{ kind: 'table' as const, table: testsTable(tests) }] : []),
      ...tests.map(({ label, conclusion }) => paragraph(`${label}. ${conclusion}`)),
      ...entries('guides').flatMap(tables),
    ],
    Simulations: entries('simulations').flatMap((excerpt) => [
      ...(options.tables ? tables(excerpt) : []),
      ...(options.figures ? figures(excerpt) : []),
    ]),
    References: bibliography.entries().map(paragraph),
  };
  const notes = (options.notes ?? '').split(/\n\s*\n/).filter((text) => text.trim());
  return {
    title: options.title,
    blocks: [
      ...notes.map((text) => paragraph(text.replace(/\s+/g, ' ').trim())),
      ...Object.entries(sections).flatMap(([text, blocks]): Block[] =>
        blocks && blocks.length > 0 ? [{ kind: 'heading', level: 1, text }, ...blocks] : [],
      ),
    ],
  };
}
