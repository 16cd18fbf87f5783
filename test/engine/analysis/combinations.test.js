// Random options on small, awkward panels: every method ends in finite numbers or in a refusal, never in a fault.
import { expect, test } from 'vitest';
import { catalogue } from '../../../engine/analysis/catalogue.ts';
import { runAnalysis } from '../../../engine/analysis/run.ts';
import { scriptOf } from '../../../engine/analysis/scripts.ts';
import { figuresOf } from '../../../engine/analysis/figures.ts';
import { unmetCondition } from '../../../engine/base/fields.ts';
import { ScriptData } from '../../../engine/report/code/script-data.ts';
import { resultsText } from '../../../engine/report/results-text.ts';
import { loadAnalysis } from '../../support/analyse.js';
import { limitedPanel } from '../../support/limited.js';
import { seeded } from '../../support/simulate.js';

const TRIALS = Number(process.env.PANELIST_TRIALS ?? 12);
const { estimators, tests } = catalogue();
const OUTCOMES = {
  logit: 'yes',
  probit: 'yes',
  'ordered-logit': 'rank',
  'ordered-probit': 'rank',
  poisson: 'count',
  negbin: 'count',
};
const GIVEN = { treatment: 'treated', cause: 'z', restrictions: ['x = 1'], expression: 'x^2', of: 'lag' };

function randomOptions(fields, { pick, uniform }) {
  const options = {};
  for (const [key, field] of Object.entries(fields)) {
    const isNeeded = field.required || key === 'treatment';
    if (unmetCondition(field, fields, options) || (!isNeeded && uniform() < 0.5)) continue;
    if (field.choices)
      options[key] = (typeof field.default === 'number' ? Number : String)(pick(Object.keys(field.choices)));
    else if (field.control === 'flag') options[key] = !field.default;
    else if (field.control === 'integer' || field.control === 'lag-order') options[key] = pick([1, 2, 3, 30]);
    else if (key === 'weights' && uniform() < 0.3) options[key] = 'w';
    else if (isNeeded) options[key] = GIVEN[key];
  }
  return options;
}

test.each(
  estimators.filter(({ fields }) => 'formula' in fields).map((estimator, seed) => [estimator.id, estimator, seed]),
)('%s', { tags: ['sweep'] }, async (id, { fields, covariances }, seed) => {
  const random = seeded(seed + 1);
  const { pick, uniform } = random;
  for (let trial = 0; trial < TRIALS; trial++) {
    const holes = id === 'spatial' ? 0 : pick([0, 0, 0.2]);
    const rows = limitedPanel(100 * seed + trial, {
      units: pick([2, 6, 30, 30]),
      periods: pick([1, 2, 5, 5, 14]),
      effectScale: pick([0, 1, 3]),
    })
      .map((row) => ({
        ...row,
        y: row.spent + row.w,
        half: row.id % 2,
        treated: Number(row.t > 1 + (row.id % 5)),
        east: row.id,
      }))
      .filter((row, i) => i < 2 || uniform() >= holes);
    const outcome = OUTCOMES[id] ?? (id === 'tobit' ? 'spent' : 'y');
    const formula = `${outcome} ~ ${pick(['x', 'x + z', 'x + half', 'x * kind', `lag(${outcome}) + x`, '1', 'x - 1', 'x + I(2 * x)'])}`;
    const model = { ...randomOptions(fields, random), estimator: id, formula, vcov: { type: pick(covariances) } };
    const offered = tests.filter((each) => !each.roles && (each.estimators?.includes(id) ?? true));
    const checks = [1, 2, 3]
      .map(() => pick(offered))
      .map((each) => ({
        ...randomOptions(each.fields, random),
        test: each.id,
        ...(each.needsVariable && { variable: outcome }),
      }));
    const analysis = {
      neighbours: { from: 'band', distance: 2, x: 'east', y: 'half' },
      models: [model],
      tests: checks,
    };
    const { runner, source } = await loadAnalysis(rows, analysis);
    const run = runAnalysis(runner, source);
    const [result] = run.results.models;
    const context = `${rows.length} rows, ${JSON.stringify([model, checks])}`;
    expect
      .soft(
        [result, ...run.results.tests, ...run.tables]
          .filter(({ error }) => error?.code === 'internal')
          .map(({ name, error }) => `${name}: ${error.message}`),
        context,
      )
      .toEqual([]);
    if (result.error) continue;
    const scripts = ['r', 'stata'].map((language) => scriptOf(runner, run, new ScriptData(runner.dataset), language));
    expect
      .soft([resultsText(run.results), ...scripts].join().match(/.*(NaN|undefined|Infinity).*/)?.[0], context)
      .toBeUndefined();
    expect
      .soft(JSON.stringify(figuresOf(runner, run, { part: 'models', index: 0 })).match(/.{60}:null/)?.[0], context)
      .toBeUndefined();
  }
});
