import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../../engine/base/refusal.ts';
import { parseFormula, printTerm } from '../../../../engine/data/expression/formula.ts';
import { parseExpression } from '../../../../engine/data/expression/parse.ts';
import { printExpression } from '../../../../engine/data/expression/print.ts';
import { fit, loadAnalysis } from '../../../support/analyse.js';
import { seeded, simulatePanel } from '../../../support/simulate.js';

const rows = [
  { id: 'b', t: 2001, x: 4, 'odd name': 1, kind: 'top', day: '2001-03-31' },
  { id: 'a', t: 2003, x: 9, 'odd name': 2, kind: 'low', day: '2003-03-31' },
  { id: 'a', t: 2000, x: 1, 'odd name': 3, kind: 'top', day: '2000-03-31' },
  { id: 'a', t: 2001, x: 2, 'odd name': 4, kind: NaN, day: '2001-03-31' },
  { id: 'b', t: 2002, x: NaN, 'odd name': 5, kind: 'low', day: '2002-03-31' },
];
const { dataset } = (await loadAnalysis(rows)).runner;
const _ = NaN;

test.each([
  ['-2^2 + 2^-1 * 4', [-2, -2, -2, -2, -2]],
  ['2^3^2 / 2 / 2 - 1 - 1', [126, 126, 126, 126, 126]],
  ['`odd name` * 2', [2, 4, 6, 8, 10]],
  ['lag(x)', [_, _, _, 1, 4]],
  ['lead(x, 2)', [_, _, _, 9, _]],
  ['diff(x, 3)', [_, 8, _, _, _]],
  ['growth(x)', [_, _, _, 1, _]],
  ['unit_mean(x)', [4, 4, 4, 4, 4]],
  ['period_mean(x)', [3, 9, 1, 3, _]],
  ['winsorise(`odd name`, 0.25)', [2, 2, 3, 4, 4]],
  ['x > 2 | kind == "low"', [1, 1, 0, _, 1]],
  ["x > 2 & kind == 'top'", [1, 0, 0, 0, 0]],
  ['!x > 2', [0, 0, 1, 1, _]],
  ['ifelse(missing(x), 0, x)', [4, 9, 1, 2, 0]],
  ['lag(kind) == "top"', [_, _, _, 1, 1]],
  ['day >= "2001-03-31"', [1, 1, 0, 1, 1]],
  ['year(day) - t', [0, 0, 0, 0, 0]],
])('%s', (source, expected) => {
  expect([...dataset.variable(source).values]).toEqual(expected);
});

test.each([
  ['kind + 1', /holds text/],
  ['kind == 1', /in quotes/],
  ['day > 2001', /quoted date/],
  ['1 < x < 3', /cannot be chained/],
  ['lgo(x)', /Did you mean "log"/],
  ['constructor(x)', /no function/],
  ['lag(x, 0.5)', /whole number/],
  ['log(x, 2)', /number of arguments/],
  ['odd name + 1', /backticks/],
  ['"open', /never closed/],
  [`${'('.repeat(500)}x${')'.repeat(500)}`, /limit of 200/],
])('%s is refused', (source, message) => {
  expect(() => dataset.variable(source)).toThrow(message);
});

describe('formulas', () => {
  test.each([
    ['y ~ a*b + a', 'a b a:b', true],
    ['y ~ (a + b):c - 1', 'a:c b:c', false],
    ['y ~ 0 + lag(x, 0:2) + lag(x)', 'x lag(x, 1) lag(x, 2)', false],
    ['y ~ -1 + a*b - a:b + I(a ^ 2)', 'a b I(a^2)', false],
  ])('%s', (source, terms, intercept) => {
    const formula = parseFormula(source);
    expect([formula.terms.map(printTerm).join(' '), formula.intercept]).toEqual([terms, intercept]);
  });

  test.each([
    ['y ~ x1 * kind', '(Intercept) x1 kind=b kind=c x1:kind=b x1:kind=c'],
    ['y ~ z + x1:kind', '(Intercept) z x1:kind=a x1:kind=b x1:kind=c'],
    ['y ~ kind + factor(group) - 1', 'kind=a kind=b kind=c group=1 group=2 group=3'],
  ])('%s names its columns', async (formula, names) => {
    const { coefficients } = await fit(simulatePanel(1), { estimator: 'pooled', formula });
    expect(coefficients.map(({ term }) => term).join(' ')).toBe(names);
  });
});

test('mutated expressions end in a value or a refusal, and print back to themselves', () => {
  const random = seeded(3);
  const original = 'ifelse(lag(x, 1) >= 2 & kind != "top", -log(`odd name`)^2, winsorise(x, 0.1) / 1e3)';
  const alphabet = [...'()`"\',:~^!-1.ex ', ''];
  let evaluated = 0;
  for (let trial = 0; trial < 3000; trial++) {
    const characters = [...original];
    for (let edits = 1 + random.integer(2); edits > 0; edits--)
      characters[random.integer(characters.length)] = random.pick(alphabet);
    const source = characters.join('');
    try {
      const parsed = parseExpression(source);
      expect(parseExpression(printExpression(parsed))).toEqual(parsed);
      dataset.variable(source);
      evaluated++;
    } catch (error) {
      expect(error, source).toBeInstanceOf(Refusal);
    }
  }
  expect(evaluated).toBeGreaterThan(50);
});
