// The R code that needs packages besides plm. Each test skips where its package is missing.
import { expect, test } from 'vitest';
import { byTerm, expectClose } from '../../../support/analyse.js';
import { hasPackages, printedBy, scripts } from '../../../support/scripts.js';
import { simulatePanel } from '../../../support/simulate.js';

const rows = simulatePanel(5, { units: 40, periods: 6 }).map((row, i) => ({
  ...row,
  other: i === 7 ? '' : row.x1 + row.y / 2 + Math.sin(7 * i),
  grade: [-1, 1, 2.5].filter((cut) => row.y > cut).length,
  spent: Math.min(4, Math.max(0, row.y)),
  start: [0, 3, 5, 0][row.group],
}));

/** Prints the estimate and error of x1, or of the first term, from whichever package made `value`. */
const SLOPE = `
  if (startsWith(deparse(statement)[1], "summary(aggte(")) value <- eval(statement[[2]])
  table <- if (inherits(value, "summary.tobit")) value$coefficients
    else if (inherits(value, "summary.maxLik")) value$estimate
    else if (inherits(value, c("summary.clm", "summary.clmm"))) coef(value)
    else if (inherits(value, "fixest") && isTRUE(value$summary) && statement[[1]] == "summary") value$coeftable
    else if (inherits(value, "AGGTEobj")) cbind(value$overall.att, value$overall.se)
  if (!is.null(table)) cat("slope", sprintf("%.15g", table[max(1, which(rownames(table) == "x1")), 1:2]), "\\n")`;

const slopeOf = (model, term = 'x1') => ['estimate', 'stdError'].map((field) => byTerm(model, field)[term]);

const equations = [
  { name: 'first one', formula: 'y ~ x1 + log(w)' },
  { name: 'second', formula: 'other ~ x2 + lag(x1)' },
];
const instrumented = [
  equations[0],
  { name: 'second', formula: 'other ~ y + x1', endogenous: ['y'], instruments: ['x2', 'log(w)'] },
];
const SYSTEMS = [
  { equations },
  { equations: instrumented },
  { equations, restrictions: ['[first one]log(w) - 2 * [second]lag(x1) = 0.5'] },
  { equations, transform: 'within' },
].map((model) => ({ estimator: 'system', transform: 'pooled', ...model }));

test.skipIf(!hasPackages('systemfit'))('systems give the same numbers in systemfit', async () => {
  const { r, results } = await scripts(rows, { models: SYSTEMS });
  const printed = printedBy(r)('model');
  const own = results.models.map(({ coefficients }) =>
    coefficients.flatMap(({ estimate, stdError, pValue }) => [estimate, stdError, pValue]),
  );
  expectClose(printed.slice(0, 3), own.slice(0, 3), 1e-6);
  const factor = Number(/its errors are (\S+) times these/.exec(r)[1]);
  expectClose([printed[3][3], factor * printed[3][4]], own[3].slice(0, 2), 1e-6);
});

test('systems in Stata name their equations and restrictions', async () => {
  const { stata } = await scripts(rows, { models: SYSTEMS });
  expect(stata).toMatch(/sureg \(eq1: y x1 log_w\) \(eq2: other x2 L\.x1\) if \w+ == 1\n/);
  expect(stata).toMatch(/reg3 \(eq1: y x1 log_w\) \(eq2: other y x1\) if \w+ == 1, inst\(x1 log_w x2\)/);
  expect(stata).toContain('constraint 1 1 * [eq1]log_w - 2 * [eq2]L.x1 = 0.5');
});

test.skipIf(!hasPackages('ordinal', 'AER', 'plm'))('ordered and censored models give the same numbers', async () => {
  const models = [
    ...['ordered-logit', 'ordered-probit'].map((estimator) => ({ estimator, formula: 'grade ~ x1 + x2' })),
    { estimator: 'tobit', formula: 'spent ~ x1 + x2' },
  ].flatMap((model) => ['none', 'random'].map((heterogeneity) => ({ ...model, heterogeneity })));
  models.push({ estimator: 'tobit', formula: 'spent ~ x1 + x2', upper: 4 });
  const { r, results } = await scripts(rows, { models });
  // The random-effects fits of both packages stop their search early.
  expectClose(
    printedBy(r, SLOPE)('slope'),
    results.models.map((model) => slopeOf(model)),
    1e-3,
  );
});

test.skipIf(!hasPackages('fixest', 'did'))('difference-in-differences gives the same numbers', async () => {
  const models = ['twoway', 'sun-abraham', 'callaway-santanna'].map((method) => ({
    estimator: 'did',
    formula: 'y ~ 1',
    firstTreated: 'start',
    method,
  }));
  const staged = { ...models[0], name: 'staged', method: 'two-stage' };
  const { r, results } = await scripts(rows, {
    models: [...models, staged],
    tests: [{ test: 'pre-trend', model: 'staged' }],
  });
  // did2s is in neither Debian nor conda-forge. Its test of earlier trends needs only fixest.
  const runnable = r.replace(/^.*\bdid2s\b.*\n(summary.*\n)?/gm, '');
  const wald = '\n  if (is.list(value) && !is.null(value[["df1"]])) cat("\\ntest", sprintf("%.15g", value$p), "\\n")';
  const printed = printedBy(runnable, SLOPE + wald);
  expectClose(
    printed('slope'),
    results.models.slice(0, 3).map((model) => slopeOf(model, 'ATT')),
    1e-6,
  );
  expectClose(printed('test'), [[results.tests[0].pValue]], 1e-6);
});
