import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { marksOf } from '../../support/sound-figure.js';
import { expectClose } from '../../support/analyse.js';
import { simulatePanel } from '../../support/simulate.js';
import { datasetOf, describeData } from './describe.js';

const golden = JSON.parse(readFileSync(new URL('../../golden/summaries.json', import.meta.url), 'utf8'));
const holed = await datasetOf('EmplUK', { variables: { wage: 'ifelse(year == 1974 + sector, log(-1), wage)' } });

describe('against R, on an unbalanced panel with missing values', () => {
  test('summary statistics', () => {
    expectClose(describeData(holed, 'statistics').stats, golden.statistics, 1e-11);
  });

  test.each(['overall', 'within', 'between'])('%s correlations', (variation) => {
    const options = { variables: ['emp', 'wage', 'capital'], variation };
    const expected = golden.correlations[variation];
    expectClose(
      describeData(holed, 'correlations', { ...options, missing: 'listwise' }).stats.correlation,
      expected,
      1e-11,
    );
    const { correlation, n } = describeData(holed, 'correlations', options).stats;
    expectClose(correlation.wage, expected.wage, 1e-11);
    expect(n.emp.capital).toBe(variation === 'between' ? 140 : 1031);
  });

  test('the three lines of a scatter', () => {
    const { stats, figures } = describeData(holed, 'scatter', { y: 'emp', x: 'wage' });
    const { overall, within, between } = golden.slopes;
    expectClose(stats, { pooled: { slope: overall }, within: { slope: within }, between: { slope: between } }, 1e-11);
    const drawn = marksOf(figures[0], 'line').map(({ pieces: [[a, b]] }) => (b.y - a.y) / (b.x - a.x));
    expectClose(drawn, [between, within, overall]);
  });

  test('means with intervals', () => {
    expectClose(describeData(holed, 'means', { variable: 'wage' }).stats, golden.meansByPeriod, 1e-9);
    expectClose(describeData(holed, 'means', { variable: 'wage', by: 'unit' }).stats, golden.meansByUnit, 1e-9);
  });

  test('box plots', () => {
    expectClose(describeData(holed, 'box-plots', { variable: 'wage', by: 'sector' }).stats, golden.boxes, 1e-11);
  });
});

describe('on a panel small enough to count by eye', async () => {
  const years = { a: [1, 2, 3, 4, 5], b: [1, 2, 5], c: [2, 3, 4], d: [2, 3, 4] };
  const rows = Object.entries(years).flatMap(([id, times]) =>
    times.map((t) => ({
      id,
      t,
      x: id === 'd' || t === 1 ? NaN : t,
      kind: t < 3 ? '__proto__' : id === 'a' ? 'late' : NaN,
    })),
  );
  const dataset = await datasetOf(rows);

  test('patterns and gaps', () => {
    const { stats, details, figures } = describeData(dataset, 'participation');
    expect(stats).toMatchObject({
      rows: 14,
      units: 4,
      shortest: 3,
      longest: 5,
      patterns: 3,
      gaps: 1,
      unitsWithGaps: 1,
    });
    expect(details[1].rows).toEqual([
      ['2 to 4', 3, 2, 50],
      ['1 to 5', 5, 1, 25],
      ['1 to 2 and 5', 3, 1, 25],
    ]);
    expect(details[2].rows).toEqual([['b', '1 to 2 and 5', 1, 2]]);
    expect(marksOf(figures[0], 'boxes')[1].data).toHaveLength(14);
    expect(marksOf(figures[1], 'boxes')[0].data.map(({ y2 }) => y2)).toEqual([2, 4, 3, 3, 2]);
    expect(describeData(dataset, 'participation', { variables: ['x'] }).stats).toMatchObject({ rows: 9, units: 3 });
  });

  test('missing values', () => {
    const { stats } = describeData(dataset, 'missing');
    expect(stats.variables.x).toEqual({ missing: 5, unitsAffected: 3, unitsWithout: 1 });
    expect(stats.complete).toBe(6);
  });

  test('frequencies', () => {
    expect(describeData(dataset, 'statistics', { variables: ['kind'] }).details[0].rows).toEqual([
      ['kind', '__proto__', 6, 600 / 9, 4],
      ['', 'late', 3, 300 / 9, 1],
      ['', '(missing)', 5, '', ''],
    ]);
  });

  test('a line breaks at a gap', () => {
    const lines = marksOf(describeData(dataset, 'lines', { variable: 't * 10' }).figures[0], 'line');
    expect(lines[1].pieces.map((piece) => piece.map(({ y }) => y))).toEqual([[10, 20], [50]]);
  });
});

test('a huge offset costs no accuracy, and rounding error is not taken for variation', async () => {
  const rows = simulatePanel(3, { holes: 0.2 });
  const meanOf = (id) => rows.filter((row) => row.id === id).reduce((sum, { x1 }, _, own) => sum + x1 / own.length, 0);
  const dataset = await datasetOf(rows.map((row) => ({ ...row, far: row.x1 + 1e9, centred: row.x1 - meanOf(row.id) })));
  const within = describeData(dataset, 'correlations', { variables: ['y', 'x1', 'far', 'z'], variation: 'within' });
  expectClose(within.stats.correlation.y.far, within.stats.correlation.y.x1, 1e-6);
  expect(within.stats.correlation.z).toEqual({});
  expect(within.warnings).toEqual(['Without variation within units, and so without correlations: z.']);
  const scatter = describeData(dataset, 'scatter', { y: 'y', x: 'centred' });
  expect(scatter.stats.between).toEqual({ n: 20 });
  expect(scatter.warnings[0]).toMatch(/no between line/);
  expect(describeData(dataset, 'statistics').stats.z.within.sd).toBe(0);
});

test('descriptions cover only the rows that pass the filter', async () => {
  const dataset = await datasetOf('Grunfeld', { filter: 'year >= 1950' });
  expect(describeData(dataset, 'statistics').stats.inv.n).toBe(50);
  expect(describeData(dataset, 'histogram', { variation: 'between' }).stats.n).toBe(10);
});
