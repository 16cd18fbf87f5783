import { expect, test } from 'vitest';
import { binsOf } from '../../../engine/figures/bins.ts';
import { percentage, roundTicks, shortNumber } from '../../../engine/figures/round-numbers.ts';
import { cloudOf } from '../../../engine/figures/subsets.ts';
import { quantiles } from '../../../engine/numerics/statistics/quantiles.ts';
import { seeded } from '../../support/simulate.js';

function* samples() {
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed);
    const length = 1 + random.integer(400);
    const draws = [
      () => random.normal() * 10 ** (seed % 9) - 3,
      () => random.integer(seed) - 20,
      () => random.integer(30) / 10,
      (_, i) => Math.min(i, length - i),
    ];
    yield Float64Array.from({ length }, draws[seed % draws.length]);
  }
}

/** Hyndman and Fan's type 7. */
function quantileOfSorted(sorted, probability) {
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

test('selection gives the quantiles that sorting gives', () => {
  const probabilities = [0, 0.1, 0.25, 0.5, 0.51, 0.75, 1];
  for (const values of samples()) {
    expect(quantiles(values, probabilities)).toEqual(probabilities.map((p) => quantileOfSorted(values.toSorted(), p)));
  }
});

test('every value is counted in the bin whose edges hold it', () => {
  for (const values of samples()) {
    const { edges, counts } = binsOf(values);
    expect(counts).toEqual(counts.map((_, bin) => values.filter((v) => v >= edges[bin] && v < edges[bin + 1]).length));
    expect(counts.reduce((a, b) => a + b)).toBe(values.length);
  }
});

test('a thinned scatter keeps the extremes and favours no period', () => {
  const x = Float64Array.from({ length: 98_000 }, (_, i) => i % 10);
  const y = x.map((_, i) => (i === 12_345 ? 99 : 0));
  const { data, note } = cloudOf(x, y, { most: 1000, noun: 'row', nameOf: String });
  expect(data.length).toBeLessThanOrEqual(1000);
  expect(data).toContainEqual({ x: 5, y: 99, name: '12345' });
  for (let period = 0; period < 10; period++)
    expect(data.filter((point) => point.x === period).length).toBeGreaterThan(80);
  expect(note).toMatch(/of 98,000 rows/);
});

test('numbers are written as in print', () => {
  expect(roundTicks(-0.11, 0.31, 0.1).map(({ name }) => name)).toEqual(['−0.1', '0', '0.1', '0.2', '0.3']);
  expect([1234567.8, -0.012345, 1.5e-7].map(shortNumber)).toEqual(['1,234,568', '−0.0123', '1.5e−7']);
  expect([0, 0.001, 0.999, 1].map(percentage)).toEqual(['0%', '<1%', '>99%', '100%']);
});
