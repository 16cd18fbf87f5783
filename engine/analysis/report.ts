// The report: the chosen parts of an analysis as one document.
import { basename } from 'node:path';
import { Refusal } from '../base/refusal.ts';
import { shapeInWords } from '../base/shape-wording.ts';
import { counted, listed } from '../base/wording.ts';
import { mainSpecs } from '../data/source.ts';
import { TESTS } from '../diagnostics/index.ts';
import { findMethod, readOptions, worksOf } from '../model/options.ts';
import type { Block, Document } from '../report/document.ts';
import { Bibliography, modelParagraph, testsParagraph } from '../report/prose/methods.ts';
import { reportOptions } from '../report/prose/options.ts';
import { stepLines } from '../report/prose/steps.ts';
import { succeeded } from '../report/results.ts';
import { detailTable, testedTitle, summaryOfTests } from '../report/tables/result-tables.ts';
import { runDescription } from './descriptions.ts';
import type { Excerpt } from './request-schemas.ts';
import { firstProblem, type Run } from './run.ts';
import { type Runner } from './runner.ts';
import { figuresOf, tablesOf } from './excerpts.ts';
import { equationsOf } from '../report/prose/equation.ts';
import { type TitleOf, titlesOf, conditionInWords } from '../report/titles.ts';
import type { Analysis } from './schema.ts';
import { testTitle } from '../report/tables/test-titles.ts';
import { sentences } from '../figures/figure.ts';
import { hasStatistic } from '../model/number-formats.ts';

const paragraph = (text: string): Block => ({ kind: 'paragraph', text });

function joinSentences({ data }: Analysis, { joins }: Run, titleOf: TitleOf): string[] {
  return (data.join ?? []).map(({ file, on }, index) => {
    const { columns, unmatched } = joins[index];
    const keys = (Array.isArray(on) ? on : Object.keys(on)).map(titleOf);
    const matches = unmatched === 0 ? 'every row found a match' : `${counted(unmatched, 'row')} found no match`;
    return `Joined from ${basename(file)}, by ${listed(keys)}: ${listed(columns.map(titleOf), 12)} (${matches}).`;
  });
}

function sampleBlocks({ analysis }: Runner, run: Run): Block[] {
  const { data } = run.results;
  const titleOf = titlesOf(data);
  const { variables = {}, filter, balanced } = analysis;
  const derived = Object.entries(variables).map(
    ([name, source]) => `${titleOf(name)} = ${conditionInWords(source, titleOf)}`,
  );
  const mainFiles = [...new Set(mainSpecs(analysis.data).map(({ file }) => basename(file)))];
  const steps = stepLines(data.steps);
  const sentences = [
    `The data, from ${listed(mainFiles)}${steps.length > 0 ? ' and prepared in the steps below' : ''}, have ${counted(data.shape.rows, 'row')}: ${shapeInWords(data.shape, data.unit)}.`,
    ...joinSentences(analysis, run, titleOf),
    filter && `Only rows where ${conditionInWords(filter, titleOf)} are used.`,
    balanced && 'Only units with every period are used.',
    derived.length > 0 && `Derived variables: ${derived.join('; ')}.`,
    ...data.warnings,
  ];
  return [paragraph(sentences.filter(Boolean).join(' ')), ...steps.map(paragraph)];
}

function methodBlocks(
  { results, resolved }: Run,
  wanted: { methods: boolean; equations: boolean },
  bibliography: Bibliography,
): Block[] {
  const models = results.models.filter(succeeded).flatMap(({ name, statement }): Block[] => {
    const titleOf = titlesOf(results.data, [statement]);
    const text = wanted.methods
      ? modelParagraph(name, statement, titleOf, bibliography)
      : `${name}: ${statement.method}.`;
    const equations = wanted.equations ? equationsOf(statement, titleOf) : [];
    const { gloss } = statement.equationForm;
    return [
      paragraph(text),
      ...equations.map((summands): Block => ({ kind: 'equation', summands })),
      ...(gloss && equations.length > 0 ? [paragraph(gloss)] : []),
    ];
  });
  const tests = resolved.tests.map((options) => {
    const test = findMethod('test', TESTS, options.test);
    return { label: test.label, works: worksOf(test, options) };
  });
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
      ...summaryOfTests(tests, titlesOf(results.data)).map((table): Block => ({ kind: 'table', table })),
      ...tests.flatMap((test, index) => [
        paragraph(
          sentences(
            `${testTitle(test, tests)}, for ${testedTitle(test, titlesOf(results.data))}.`,
            test.conclusion,
            ...(hasStatistic(test) ? [] : test.warnings),
          ),
        ),
        ...(test.coefficients ? test.details.filter(({ isLong }) => !isLong) : []).map((detail): Block => ({
          kind: 'table',
          table: detailTable(detail),
        })),
        ...(options.figures ? figures({ part: 'tests', index }) : []),
      ]),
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
