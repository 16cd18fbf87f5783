// What the journeys that build and revise the thesis share.
import { leastSquares, winsorised, withoutEffects } from '../support/by-hand.js';
import { expect } from './app.js';

export const [Q, ASSETS, CAPEX, CASH, RESEARCH, JOBS] = [
  "Tobin's Q",
  'Total assets ($m)',
  'Capital expenditure ($m)',
  'Operating cash flow ($m)',
  'R&D / sales',
  'Employment growth',
];

/** The slope on lagged Q, with firm and year effects. */
export function slopeByHand(all) {
  const rows = all.filter(({ Industry }) => Industry !== 'Financial services');
  const of = (valueOf) => winsorised(rows.map(valueOf), 0.01);
  const outcome = of((row) => row[CAPEX] / row[ASSETS]);
  const regressors = [
    of((row) => (row[Q] === 912 ? 9.12 : row[Q])),
    of((row) => (row[CASH] ?? NaN) / row[ASSETS]),
    of((row) => Math.log(row[ASSETS])),
  ];
  const follows = (i) => rows[i - 1]?.['Company name'] === rows[i]['Company name'];
  const used = [...rows.keys()].filter((i) => follows(i) && rows[i - 1][CASH] !== null);
  const groups = ['Company name', 'Fiscal year'].map((name) => used.map((i) => rows[i][name]));
  const net = (values, lag) =>
    withoutEffects(
      used.map((i) => values[i - lag]),
      groups,
    );
  return leastSquares(
    net(outcome, 0),
    regressors.map((values) => net(values, 1)),
  )[0];
}

/** Scrolls the grid sideways until the column is in view. */
export async function scrollTo(app, column) {
  const menu = app.results.getByRole('button', { name: `Menu of ${column}`, exact: true });
  const scrollBy = (distance) =>
    app.results.getByRole('grid').evaluate(async (grid, left) => {
      grid.parentElement.parentElement.scrollBy({ left });
      // One frame for the scroll event, and one for the columns that it draws.
      await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    }, distance);
  await scrollBy(-5000);
  await expect.poll(async () => (await menu.isVisible()) || scrollBy(300), { intervals: [0] }).toBe(true);
}
