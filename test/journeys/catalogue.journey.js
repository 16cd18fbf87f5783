// Walks the catalogue, so that no method can exist without a form that leads to a result.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { simulatePanel } from '../support/simulate.js';
import { expect, test } from './app.js';

const listing = execFileSync(process.execPath, ['dist/cli.js', 'methods'], { encoding: 'utf8' });
const [ESTIMATORS, COVARIANCES, TESTS, SUMMARIES] = listing
  .trim()
  .split('\n\n')
  .map((part) =>
    part
      .split('\n')
      .slice(1)
      .map((line) => line.trim().replace(/^\S+\s+/, '')),
  );

async function start(app) {
  const rows = simulatePanel(5, { units: 60, periods: 5 }).map(({ kind, ...row }) => ({
    ...row,
    z1: row.x1 + row.w,
    z2: row.x1 * row.w,
  }));
  writeFileSync(app.path('panel.csv'), [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
  await app.start(app.path('panel.csv'));
  await app.click('Build a model');
  await app.pick('y', 'x1', 'x2');
}

const unfold = (app) => app.page.getByText('More options').click();

/** What a method needs beyond a formula. */
const COMPLETIONS = {
  'Hausman-Taylor': async (app) => {
    await app.pick('z');
    await app.select('Correlated with the effects', 'x1');
  },
  'Linear hypothesis (Wald)': (app) => app.type('Restrictions', 'x1 = x2'),
  'Function of coefficients': (app) => app.type('Expression', 'x1 / x2'),
  'Regression of the unit effects': (app) => app.select('Time-invariant terms', 'z'),
};

test('every estimator gives estimates', async ({ app }) => {
  await start(app);
  for (const label of ESTIMATORS) {
    await test.step(label, async () => {
      await app.click(/^FE/, app.sidebar);
      await app.choose('Add a model', label);
      await COMPLETIONS[label]?.(app);
      await app.settled();
      await app.picture(`estimator ${label}`);
      await expect(app.results.getByRole('table', { name: 'Coefficients' })).toContainText('x1');
    });
  }
});

test('every kind of standard errors is described', async ({ app }) => {
  await start(app);
  for (const label of COVARIANCES) {
    await app.select('Standard errors', label);
    await expect(app.results).toContainText(new RegExp(label.split(' ')[0], 'i'));
    await expect(app.row('x1')).toBeVisible();
  }
});

test('every test gives a conclusion on a model that offers it', async ({ app, page }) => {
  await start(app);
  await app.choose('Add a model', 'Random effects');
  await app.click('Remove this test');
  await app.choose('Add a model', 'Pooled OLS');
  await app.choose('Add a model', 'Fixed effects');
  await unfold(app);
  await app.select('Endogenous', 'x1');
  for (const instrument of ['z1', 'z2']) await app.select('Instruments', instrument);
  await app.picture('instruments');
  const remaining = new Set(TESTS);
  for (const model of [/^FE y/, /^Pooled/, /^RE/, /^FE 2/]) {
    await app.click(model, app.sidebar);
    await app.click('Add a test');
    const offered = await page.getByRole('menuitem').allInnerTexts();
    await page.keyboard.press('Escape');
    for (const label of offered.filter((item) => remaining.delete(item))) {
      await test.step(label, async () => {
        await app.choose('Add a test', label);
        const card = page.getByRole('article', { name: label, exact: true });
        await COMPLETIONS[label]?.(app);
        await expect(card).toContainText('Null hypothesis');
        await app.click('Remove this test', card);
      });
    }
  }
  expect([...remaining]).toEqual([]);
});

test('every description shows a table or a figure', async ({ app }) => {
  await app.start();
  await app.openSample('EmplUK');
  for (const label of SUMMARIES) {
    await app.choose('Add a description', label);
    await expect(app.results.getByRole('heading', { level: 1 })).toHaveText(label);
    await expect(app.results.locator('table, figure svg').first()).toBeVisible();
    await app.picture(`summary ${label}`);
  }
});
