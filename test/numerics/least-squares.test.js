import { expect, test } from 'vitest';
import { interceptOf } from '../../engine/model/terms.ts';
import { asPredictor, leastSquares } from '../../engine/numerics/least-squares.ts';
import { identity } from '../../engine/numerics/matrix.ts';
import { crossProduct } from '../../engine/numerics/vectors.ts';
import { expectClose } from '../support/analyse.js';
import { seeded } from '../support/simulate.js';

const ROWS = 1300;
const random = seeded(1);
const draw = (value = random.normal) => Float64Array.from({ length: ROWS }, (_, i) => value(i));
const solve = (y, columns) => leastSquares(y, [interceptOf(ROWS), ...columns.map(asPredictor)]);

test('a cubic in the calendar year keeps its digits', () => {
  const year = draw((i) => 1980 + (i % 20));
  const y = year.map((t) => (t - 1990) ** 3);
  const { coefficients } = solve(y, [year, year.map((t) => t ** 2), year.map((t) => t ** 3)]);
  expectClose(coefficients, [-(1990 ** 3), 3 * 1990 ** 2, -3 * 1990, 1], 1e-8);
});

test('offsets and scales drop nothing, and the basis is orthonormal', () => {
  const [a, b, c] = [draw(), draw(), draw()];
  const y = draw((i) => a[i] + b[i] + c[i] + random.normal());
  const plain = solve(y, [a, b, c]);
  const awkward = solve(y, [a.map((v) => v + 1e8), b.map((v) => v * 1e9), c.map((v) => v * 1e-9)]);
  expectClose(
    awkward.coefficients.slice(1),
    [plain.coefficients[1], plain.coefficients[2] / 1e9, plain.coefficients[3] * 1e9],
    1e-7,
  );
  expectClose(crossProduct(awkward.basis()), identity(4), 1e-10);
});

test('constant, empty and collinear columns are left out, the later one first', () => {
  const [a, b] = [draw(), draw()];
  const columns = [a, draw(() => 0.1), b, draw((i) => 2 * a[i] - b[i] / 3), draw(() => 0), draw()];
  expect(solve(draw(), columns).kept).toEqual([0, 1, 3, 6]);
});
