// The law of route: a term gives the same estimates, margins and notices whether the formula has it or steps make it.
import { expect, test } from 'vitest';
import { catalogue } from '../../../engine/analysis/requests/catalogue.ts';
import { analyse, expectClose } from '../../support/analyse.js';
import { richPanel, WORKING_MODELS } from '../../support/catalogue.js';
import { seeded } from '../../support/simulate.js';

const { estimators } = catalogue();
const NEIGHBOURS = { from: 'group', group: 'village' };

/** Each as a formula has it, and as steps make it under the name `made`. Y stands for the outcome. */
const TERMS = [
  ['lag(Y)', ['lag(Y)']],
  ['lag(x2)', ['lag(x2)']],
  ['lag(x2, 2)', ['lag(x2)', 'lag(earlier)']],
  ['I(x1^2)', ['x1^2']],
  ['x1:x2', ['x1 * x2']],
  ['log(w)', ['log(w)']],
  ['log(count)', ['log(count)']],
  ['I(log(w)^2)', ['log(w)', 'earlier^2']],
  ['x2:lag(Y)', ['lag(Y)', 'x2 * earlier']],
];

/** Steps that change no value, with a renaming there and back. */
const DETOURS = [
  [],
  [{ step: 'keep', where: 't > 0' }],
  [
    { step: 'rename', columns: { x1: 'x2', x2: 'x1' } },
    { step: 'rename', columns: { x1: 'x2', x2: 'x1' } },
  ],
];

function withTerm(model, term) {
  const added = (formula) => `${formula} + ${term}`;
  if (model.equations)
    return {
      ...model,
      equations: model.equations.map((own, g) => (g > 0 ? own : { ...own, formula: added(own.formula) })),
    };
  return model.outcomes
    ? { ...model, exogenous: [...model.exogenous, term] }
    : { ...model, formula: added(model.formula) };
}

/** All that is said, with one name for the term. A refusal must be the same too. */
async function outcomeOf(rows, model, name, steps) {
  // The columns that lack values are named as the model has them: a part of a product, or the made product.
  const alike = (text) => text.replaceAll(name, 'TERM').replace(/(non-finite value) in .*/, '$1');
  const figures = (coefficients) => coefficients.map(({ estimate, stdError }) => [estimate, stdError || 0]);
  try {
    const [result] = (await analyse(rows, { steps, neighbours: NEIGHBOURS, models: [model] })).models;
    const margins = (result.marginalEffects ?? []).flatMap(({ coefficients }) => coefficients);
    return {
      numbers: [result.stats.nobs, figures([...result.coefficients, ...result.auxiliary, ...margins])],
      words: { margins: margins.map(({ term }) => term), said: [...result.warnings, ...result.notes].map(alike) },
    };
  } catch (error) {
    if (!error.code) throw error;
    return { words: error.code };
  }
}

test.each(WORKING_MODELS.map((model, seed) => [JSON.stringify(model), model, seed]))('%s', async (_, given, seed) => {
  const random = seeded(seed + 1);
  const rows = richPanel(seed + 1, { units: 24, periods: 18 });
  const { fields } = estimators.find(({ id }) => id === given.estimator);
  const takesMargins = fields.marginalEffects && ['pooled', undefined].includes(given.heterogeneity);
  const model = takesMargins ? { ...given, marginalEffects: true } : given;
  const outcome = model.formula?.split(' ~')[0] ?? 'y';
  // A term that the formula has already would be there once by one route, and twice by the other.
  const fresh = TERMS.filter(([term]) => !model.formula?.includes(` ${term.replace('Y', outcome)} `));
  let fitted = 0;
  for (const [written, expressions] of random.shuffle(fresh).slice(0, 5)) {
    const term = written.replace('Y', outcome);
    const made = expressions.map((expression, i) => ({
      step: 'compute',
      name: i + 1 < expressions.length ? 'earlier' : 'made_term',
      expression: expression.replace('Y', outcome),
    }));
    const inFormula = await outcomeOf(rows, withTerm(model, term), term);
    const inSteps = await outcomeOf(rows, withTerm(model, 'made_term'), 'made_term', [
      ...made,
      ...random.pick(DETOURS),
    ]);
    expect(inSteps.words, term).toEqual(inFormula.words);
    if (inFormula.numbers) expectClose(inSteps.numbers, inFormula.numbers, 1e-6, term);
    fitted += Number(Boolean(inFormula.numbers));
  }
  expect(fitted).toBeGreaterThan(0);
});

test('a neighbours’ mean made in a step is the Durbin term of its variable', async () => {
  const rows = richPanel(1, { units: 24, periods: 6 });
  const impacts = async (term, steps) => {
    const models = [{ estimator: 'spatial', formula: `y ~ x1 + log(w) + ${term}`, impacts: true }];
    const [{ auxiliary }] = (await analyse(rows, { steps, neighbours: NEIGHBOURS, models })).models;
    return Object.fromEntries(auxiliary.map(({ term: name, estimate, stdError }) => [name, [estimate, stdError]]));
  };
  const inFormula = await impacts('slag(log(w))');
  const inSteps = await impacts('around', [
    { step: 'compute', name: 'logged', expression: 'log(w)' },
    { step: 'compute', name: 'around', expression: 'slag(logged)' },
  ]);
  expect(Object.keys(inSteps)).toEqual(Object.keys(inFormula));
  expectClose(inSteps, inFormula);
});

test('a count model knows an outcome that was logged in a step', async () => {
  const steps = [{ step: 'compute', name: 'made', expression: 'log(1 + count)' }];
  const { models } = await analyse(richPanel(1), { steps, models: [{ estimator: 'poisson', formula: 'made ~ x1' }] });
  expect(models[0].warnings).toContainEqual(expect.stringContaining('The outcome is a logarithm'));
});
