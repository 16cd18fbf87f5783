// From a click on a regressor to its row in the results, and the grid's longest frame. Usage: npm run bench:window
import { writeFileSync } from 'node:fs';
import { expect, test } from '../test/journeys/app.js';
import { writeEmployees } from './panel.js';

const median = (values) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

async function millisecondsToAdd(app, names) {
  const times = [];
  for (const name of names) {
    times.push(
      await app.page.evaluate(async (term) => {
        const started = performance.now();
        document.querySelector(`[aria-label=Variables] [aria-label="${term}"]`).click();
        const isShown = () => [...document.querySelectorAll('table th')].some((cell) => cell.title === term);
        while (!isShown()) await new Promise((resolve) => setTimeout(resolve));
        return performance.now() - started;
      }, name),
    );
    if (names[0] === names[1]) await app.pick(name);
    await app.page.waitForTimeout(500);
  }
  return times;
}

/** From the last key or click until the page shows its effect. */
async function millisecondsUntil(action, shown) {
  await action();
  const started = performance.now();
  while (!(await shown.isVisible())) await new Promise((resolve) => setTimeout(resolve, 5));
  return Math.round(performance.now() - started);
}

async function timeTheGrid(app) {
  const { page, results } = app;
  const firstRow = results.locator('[aria-rowindex="2"]');
  await app.click('Menu of y');
  const sorting = await millisecondsUntil(
    () => app.click('Sort descending', page, 'menuitem'),
    firstRow.getByRole('rowheader', { name: /\d\d/ }),
  );
  await page.getByRole('searchbox', { name: 'Find a value' }).fill('99999');
  const finding = await millisecondsUntil(
    () => page.keyboard.press('Enter'),
    results.getByRole('gridcell', { name: /99999/, selected: true }),
  );
  await results.getByRole('gridcell').nth(4).dblclick();
  await page.keyboard.type('77');
  const editing = await millisecondsUntil(() => page.keyboard.press('Enter'), results.getByTitle(/^Was /));
  console.log(`A million rows: sorting ${sorting} ms, finding ${finding} ms, editing a cell ${editing} ms`);
}

test('Grunfeld', async ({ app }) => {
  await app.start();
  await app.openSample('Grunfeld');
  await app.click('Build a model');
  await app.pick('inv', 'value');
  console.log(`Grunfeld: ${median(await millisecondsToAdd(app, Array(9).fill('capital')))} ms`);
});

test('a million rows', async ({ app }) => {
  writeEmployees(app.path('employees.csv'));
  await app.start(app.path('employees.csv'));
  await expect(app.results).toContainText('100,000 units');
  const frames = await app.page.getByRole('region', { name: 'Data', exact: true }).evaluate(async (grid) => {
    const times = [];
    for (let frame = 0; frame < 200; frame++) {
      grid.scrollBy(0, 120);
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, j) => time - times[j]);
  });
  await timeTheGrid(app);
  await app.click('Build a model');
  await app.pick('y', 'x1');
  const times = await millisecondsToAdd(app, ['x2', 'x3', 'x4', 'x5', 'x6', 'x7', 'x8', 'x9', 'x10']);
  console.log(
    `A million rows: ${median(times)} ms, at most ${Math.round(Math.max(...times))}; frames ${median(frames)} ms, at most ${Math.round(Math.max(...frames))}`,
  );
});

test('twenty models', async ({ app }) => {
  writeEmployees(app.path('employees.csv'), 0.1);
  const models = Array.from({ length: 20 }, (_, j) => ({
    estimator: ['within', 'random'][j % 2],
    formula: `y ~ x1 + I(x1^${2 + j})`,
    vcov: { type: 'cluster' },
  }));
  const analysis = { data: { file: 'employees.csv' }, panel: { unit: 'id', time: 'year' }, models };
  writeFileSync(app.path('study.json'), JSON.stringify(analysis));
  await app.start(app.path('study.json'));
  await expect(app.row('x1')).toBeVisible();
  const times = await millisecondsToAdd(app, ['x2', 'x3', 'x4', 'x5', 'x6', 'x7', 'x8', 'x9', 'x10']);
  console.log(`Twenty models on 100,000 rows: ${median(times)} ms, at most ${Math.round(Math.max(...times))}`);
});
