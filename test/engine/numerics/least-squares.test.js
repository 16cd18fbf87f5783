import { expect, test } from 'vitest';
import { interceptOf } from '../../../engine/model/design/terms.ts';
import { readerOf, triangularFactor } from '../../../engine/numerics/passes/blocks.ts';
import { asPredictor, leastSquares } from '../../../engine/numerics/algebra/least-squares.ts';
import { identity } from '../../../engine/numerics/algebra/matrix.ts';
import { factorOfRows } from '../../../engine/numerics/algebra/qr.ts';
import { crossProduct } from '../../../engine/numerics/algebra/vectors.ts';
import { expectClose } from '../../support/analyse.js';
import { seeded } from '../../support/simulate.js';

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

const MANY = 70_001;
const drawMany = (value = random.normal) => Float64Array.from({ length: MANY }, (_, i) => value(i));
const factorsOf = (columns) => [
  factorOfRows({ recipes: columns.map((base) => ({ base, shifts: [] })) }),
  triangularFactor(MANY, columns.length, readerOf(columns)),
];

test('on many rows, products give the factor that reflections give', () => {
  const [a, b] = [drawMany(), drawMany()];
  const columns = [drawMany(() => 1), a, drawMany((i) => 1e9 * (a[i] + b[i] / 5)), drawMany((i) => b[i] + (i % 7))];
  const [byProducts, byReflections] = factorsOf(columns).map((rows) =>
    rows.map((row, i) => row.map((value, j) => value / row[i] / (j === 2 && i < 2 ? 1e9 : 1))),
  );
  expect(byProducts).not.toEqual(byReflections);
  expectClose(byProducts, byReflections, 1e-10);
});

test.each([
  ['throughout', (a) => drawMany((i) => a[i] + 1e-6 * random.normal())],
  ['after the first rows', (a) => drawMany((i) => (i < 10_000 ? random.normal() : (a[i] *= 1e6)))],
  ['exactly', (a) => a.map((value) => 3 * value)],
])('columns that are close to collinear %s go by reflections', (_, twinOf) => {
  const a = drawMany();
  const [chosen, byReflections] = factorsOf([a, twinOf(a), drawMany()]);
  expect(chosen).toEqual(byReflections);
});

test.each([1, 2, 5])('scores of %i regressors summed in one pass equal those of the stored residuals', (count) => {
  const columns = Array.from({ length: count }, () => draw(() => 50 + random.normal()));
  const y = draw((i) => columns[0][i] + random.normal());
  const clusters = { codes: Int32Array.from(y, () => random.integer(37)), count: 37 };
  const stored = solve(y, columns);
  expectClose(solve(y, columns).meat(undefined, clusters), stored.meat(stored.residuals, clusters), 1e-10);
});
