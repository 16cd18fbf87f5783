import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStudy } from '../../engine/analysis/run.ts';
import { scriptOf } from '../../engine/analysis/scripts.ts';
import { writeCsv } from '../../engine/data/write/csv.ts';
import { ScriptData } from '../../engine/report/code/script-data.ts';
import { expectClose, openStudy } from '../support/analyse.js';
import { canRun } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';
import { simulatePanel } from '../support/simulate.js';

const scratch = scratchFolder();

async function scripts(data, analysis) {
  const { study, source } = await openStudy(data, analysis);
  const [run, columns] = [runStudy(study, source), new ScriptData(study.dataset)];
  const [r, stata] = ['r', 'stata'].map((language) => scriptOf(study, run, columns, language));
  await writeCsv(columns.table(), scratch('data.csv'));
  return { r, stata, results: run.results };
}

/** Runs the script as it is, and prints what its statements return at full precision. */
const RUNNER = `
for (statement in parse("analysis.R")) {
  value <- eval(statement)
  if (inherits(value, "coeftest")) cat("model", sprintf("%.15g", t(value[, c(1, 2, 4), drop = FALSE])), "\\n")
  if (inherits(value, "htest")) cat("test", sprintf("%.15g", value$statistic), "\\n")
}`;

const produc = 'log(gsp) ~ log(pcap) + I(unemp^2) + lag(log(emp), 2)';
const cluster = { type: 'cluster' };
const instrumented = { formula: 'lwage ~ wks + exp + sex', endogenous: ['wks'], instruments: ['union', 'lag(wks)'] };
const CASES = {
  Produc: {
    filter: 'year >= 1973',
    models: [
      ...['pooled', 'within', 'random', 'between', 'first-difference'].map((estimator) => ({
        name: estimator,
        estimator,
      })),
      ...['pooled', 'within', 'random', 'first-difference'].flatMap((estimator) =>
        [cluster, { type: 'robust' }].map((vcov) => ({ estimator, vcov })),
      ),
      ...['driscoll-kraay', 'newey-west', 'panel-corrected'].map((type) => ({ estimator: 'within', vcov: { type } })),
      ...['time', 'twoway'].flatMap((effects) => ['within', 'random'].map((estimator) => ({ estimator, effects }))),
      ...['amemiya', 'wallace-hussain', 'nerlove'].map((method) => ({ estimator: 'random', method })),
      { estimator: 'random', effects: 'nested', group: 'region' },
      { estimator: 'pooled', vcov: { type: 'cluster', by: ['state', 'year'] } },
      { estimator: 'pooled', vcov: { type: 'robust', adjust: 'hc3' }, filter: 'state != "TEXAS" | year > 1980' },
    ].map((model) => ({ formula: produc, ...model })),
    tests: [
      { test: 'hausman', models: ['within', 'random'] },
      { test: 'wooldridge-first-difference', convention: 'plm' },
      { test: 'bera-sosa-escudero-yoon', convention: 'plm' },
      ...['breusch-pagan', 'honda', 'king-wu', 'gourieroux-holly-monfort', 'wooldridge-unobserved'].map((test) => ({
        test,
      })),
      ...['f-effects', 'wooldridge-within', 'bhargava', 'baltagi-wu', 'cross-sectional-dependence'].map((test) => ({
        test,
        model: 'within',
      })),
    ],
  },
  EmplUK: {
    variables: { size: 'winsorise(capital)' },
    models: ['within', 'random', 'pooled'].map((estimator) => ({
      estimator,
      formula: 'log(emp) ~ diff(wage) + size + growth(output) + factor(year > 1980)',
      vcov: cluster,
    })),
  },
  Wages: {
    models: [
      { estimator: 'pooled', ...instrumented, vcov: cluster },
      { estimator: 'within', ...instrumented, formula: 'lwage ~ wks + exp' },
      { estimator: 'random', ...instrumented, instrumentSet: 'ec2sls' },
      {
        estimator: 'hausman-taylor',
        formula: 'lwage ~ wks + south + smsa + exp + sex + ed',
        endogenous: ['wks', 'exp', 'ed'],
      },
    ],
  },
};

test.skipIf(!canRun('Rscript')).each(Object.keys(CASES))(
  'the R code for %s gives the same numbers in plm',
  async (data) => {
    const { r, results } = await scripts(data, CASES[data]);
    expect(r).not.toContain('No exact equivalent');
    writeFileSync(scratch('analysis.R'), r);
    const lines = execFileSync('Rscript', ['-e', RUNNER], { cwd: scratch(), encoding: 'utf8', stdio: 'pipe' })
      .trim()
      .split('\n');
    const numbers = (kind) =>
      lines.filter((line) => line.startsWith(kind)).map((line) => line.trim().split(' ').slice(1).map(Number));
    const models = results.models.map(({ coefficients }) =>
      coefficients.flatMap(({ estimate, stdError, pValue }) => [estimate, stdError, pValue]),
    );
    expectClose(numbers('model'), models, 1e-6);
    expect(numbers('test')).toHaveLength(results.tests.length);
    results.tests.forEach(({ statistic, test: id }, j) => expectClose(numbers('test')[j][0], statistic, 1e-6, id));
  },
);

test('names and values reach the scripts only as safe names or in comments', async () => {
  const name = 'x"); system("echo"); /* `a\' $b';
  const rows = simulatePanel(2).map((row) => ({ ...row, [name]: row.x1, if: row.x2 }));
  const model = {
    name: 'one\nsystem("echo")',
    estimator: 'within',
    formula: `y ~ \`${name.replace('`', '``')}\` + if + kind`,
    filter: 'kind != "\\"); q()"'.replace('\\"', '""'),
  };
  const { r, stata } = await scripts(rows, { models: [model] });
  for (const script of [r, stata]) expect(script.replace(/^[#*] .*$/gm, '')).not.toMatch(/system\(|q\(\)/);
  expect(stata).not.toMatch(/\/\*|[`$]/);
  expect(stata).toContain('xtreg y x_system_echo_a_b vif i.kind_id if in_sample == 1, fe');
});

test('a method without an equivalent says so', async () => {
  const { stata } = await scripts('Grunfeld', {
    models: [{ estimator: 'random', effects: 'twoway', formula: 'inv ~ value' }],
  });
  expect(stata).toContain('No exact equivalent in Stata');
});
