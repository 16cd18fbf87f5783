import { describe, expect, test } from 'vitest';
import { coefficientFigure } from '../../../../engine/model/figures/coefficients.ts';
import { modelFigures } from '../../../../engine/model/figures/residuals.ts';
import { analyse, expectClose, loadAnalysis } from '../../../support/analyse.js';
import { simulatePanel } from '../../../support/simulate.js';
import { expectSound, marksOf } from '../../../support/sound-figure.js';

const figuresOf = (model) => modelFigures(model, 'y', String);

async function fitted(data, model) {
  return (await loadAnalysis(data, { models: [{ name: 'm', ...model }] })).runner.fitted('m');
}

const byId = (figures) => Object.fromEntries(figures.map((figure) => [figure.id, figure]));
const formula = 'inv ~ value + capital';

describe('the figures of a model', () => {
  test.each(['pooled', 'within', 'random', 'between', 'first-difference'])(
    'stay small for %s',
    { timeout: 60_000 },
    async (estimator) => {
      const figures = figuresOf(
        await fitted(simulatePanel(1, { units: 1000, periods: 12, holes: 0.1 }), { estimator, formula: 'y ~ x1 + x2' }),
      );
      expect(figures).toHaveLength(['within', 'random'].includes(estimator) ? 5 : 4);
      figures.forEach(expectSound);
    },
  );

  test('show the residuals, fitted values and effects of the fit', async () => {
    const model = await fitted('Grunfeld', { estimator: 'within', formula });
    const figures = byId(figuresOf(model));
    const [residuals, actual] = ['residuals-fitted', 'actual-fitted'].map(
      (id) => marksOf(figures[id], 'points')[0].data,
    );
    expectClose(
      residuals.reduce((sum, { y }) => sum + y * y, 0),
      model.fit.findings.stats.rss,
    );
    expectClose(
      residuals.map(({ x, y }) => x + y),
      actual.map(({ y }) => y),
    );
    expect(actual[0]).toMatchObject({ y: 317.6, name: 'firm 1, 1935' });
    const dummies = (
      await analyse('Grunfeld', { models: [{ estimator: 'pooled', formula: `${formula} + factor(firm)` }] })
    ).models[0];
    const { names } = figures.effects.charts[0].y;
    const effects = Object.fromEntries(marksOf(figures.effects, 'points')[0].data.map(({ x, y }) => [names[y], x]));
    expect(names[0]).toBe('2');
    expectClose(effects[2] - effects[1], dummies.coefficients.find(({ term }) => term === 'firm=2').estimate);
  });

  test('give recovered effects their intervals', async () => {
    const model = await fitted('Grunfeld', { estimator: 'within', formula });
    const fixedEffects = { firm: { a: { estimate: 3, stdError: 2 }, b: { estimate: 0, stdError: 0 } } };
    const { effects } = byId(figuresOf({ ...model, fit: { ...model.fit, findings: { fixedEffects } } }));
    const intervals = marksOf(effects, 'segments')[0].data;
    expect(intervals).toHaveLength(1);
    // qt(0.975, 188) in R
    expectClose(intervals[0], { x1: 3 - 2 * 1.97266269238, x2: 3 + 2 * 1.97266269238 });
  });

  test('cope with an exact fit and with no regressors', async () => {
    const rows = simulatePanel(2).map((row) => ({ ...row, y: 2 * row.t }));
    for (const exact of ['y ~ t', 'x1 ~ 1'])
      figuresOf(await fitted(rows, { estimator: 'pooled', formula: exact })).forEach(expectSound);
  });
});

describe('the figure of coefficients', () => {
  const modelsOf = async (...formulas) =>
    (await analyse('Grunfeld', { models: formulas.map((each) => ({ estimator: 'pooled', formula: each })) })).models;

  test('puts terms of like size on one axis, without the intercept', async () => {
    const models = await modelsOf('inv ~ value', formula);
    const figure = coefficientFigure(models);
    expectSound(figure);
    expect(figure.charts.map(({ y }) => y.names)).toEqual([['value', 'capital']]);
    expect(figure.legend.map(({ label }) => label)).toEqual(['(1)', '(2)']);
    const { ciLow, ciHigh } = models[1].coefficients[2];
    expect(marksOf(figure, 'segments')[1].data[1]).toMatchObject({ x1: ciLow, x2: ciHigh });
  });

  test('gives terms of unlike size an axis each', async () => {
    const figure = coefficientFigure(await modelsOf('inv ~ value + log(capital)', 'inv ~ value'));
    expectSound(figure);
    expect(figure.charts.map(({ title }) => title)).toEqual(['value', 'log(capital)']);
    expect(figure.note).toMatch(/own scale/);
  });

  test('never mixes outcomes on one axis', async () => {
    const figure = coefficientFigure(await modelsOf('inv ~ value', 'I(inv + 1) ~ value'));
    expectSound(figure);
    expect(
      figure.charts.map((chart) => marksOf({ charts: [chart] }, 'segments').flatMap(({ data }) => data).length),
    ).toEqual([1, 1]);
  });

  test('says when there is nothing to show', async () => {
    const figure = coefficientFigure(await modelsOf('inv ~ 1'));
    expectSound(figure);
    expect(figure.note).toMatch(/no coefficients/);
  });
});
