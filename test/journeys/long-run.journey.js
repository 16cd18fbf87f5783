// A macro paper's tests and long-run estimates, by clicks, on a file with a statistical office's column names.
import { readFileSync, writeFileSync } from 'node:fs';
import { longPanel } from '../support/long-panel.js';
import { expect, test } from './app.js';

const GDP = 'GDP per capita (constant 2015 US$)';
const ENERGY = 'Energy use (kg of oil equivalent per capita)';
const TRADE = 'Trade (% of GDP)';

async function start(app, design) {
  const rows = longPanel(3, { units: 18, ...design }).map(({ id, t, y, x, z }) => [
    `Republic of ${String.fromCharCode(64 + id)}`,
    1980 + t,
    ...[y, x, z].map((value) => (50 + value).toFixed(4)),
  ]);
  writeFileSync(app.path('countries.csv'), [['Country Name', 'Year', GDP, ENERGY, TRADE], ...rows].join('\n'));
  await app.start(app.path('countries.csv'));
}

const pickAll = (app) => app.pick(GDP, ENERGY, TRADE);

async function pictureOf(app, name, locator) {
  await locator.evaluate((element) => element.scrollIntoView({ block: 'start' }));
  await app.picture(name);
}

test('the guide leads from unit roots to a table of long-run estimates', async ({ app }) => {
  await start(app, { factor: 1 });
  await app.click('Which model?', app.sidebar);
  await app.page.getByRole('radiogroup', { name: 'Question' }).getByText('Long run').click();
  await pickAll(app);
  await expect(app.results.getByRole('region', { name: 'Recommendation' })).toContainText('CS-ARDL');
  for (const test of ['Cross-sectional dependence', 'Slope homogeneity', 'Pedroni', 'Westerlund', 'Kao'])
    await expect(app.results).toContainText(test);
  await app.picture('long-run guide');
  for (const name of [GDP, ENERGY, TRADE]) await expect(app.row(name)).toContainText('I(1)');
  await pictureOf(app, 'long-run unit roots', app.results.getByRole('heading', { name: /^Unit roots/ }));
  const exported = readFileSync(await app.exportAs(/^LaTeX/), 'utf8');
  expect(exported).toMatch(/The chain of tests.*Unit roots and dependence/s);

  await app.click('Add it with its rivals, tests and table');
  await app.settled();
  for (const text of ['PMG', 'DFE', 'DOLS', 'Long run', 'Short run', 'Adjustment speed', 'Half-life', 'Hausman test'])
    await expect(app.results).toContainText(text);
  await app.picture('long-run table');
  await pictureOf(app, 'long-run table foot', app.results.getByText('Half-life').first());
  expect(app.clicks).toBeLessThanOrEqual(10);
});

test('ARDL models are built one by one, named by their method, and tested', async ({ app }) => {
  await start(app);
  await app.choose('Add a model', 'Panel ARDL');
  await pickAll(app);
  await expect(app.results.getByRole('list', { name: 'Read first' })).toContainText('half of a gap closes');
  await app.picture('long-run ardl');
  await pictureOf(app, 'long-run units', app.results.locator('figure').first());
  await app.click('Duplicate this model');
  await app.select('Method', 'Mean group');
  await app.select('Lags', 'By BIC');
  await expect(app.results).toContainText('chosen by BIC');
  await app.select('Lags', '1');
  await app.choose('Add a test', 'Hausman test');
  await expect(app.page.getByRole('article', { name: 'Hausman test' })).toContainText(/MG against PMG.*at 5%/s);
  await app.click('Test for cointegration');
  await expect(app.page.getByRole('article', { name: 'Cointegration (Westerlund)' })).toContainText(
    'favours cointegration',
  );
  await app.picture('long-run westerlund');
});

test('a panel VAR and local projections draw their responses', async ({ app }) => {
  await start(app, { relation: 'stationary', units: 26 });
  await app.choose('Add a model', 'Local projections');
  await pickAll(app);
  await expect(app.results.getByRole('table', { name: 'Coefficients' })).toContainText(`Response to ${ENERGY}`);
  await app.picture('long-run projections');
  await app.choose('Add a model', 'Panel VAR');
  await expect(app.results.getByRole('img', { name: /^The responses of/ })).toBeVisible();
  await app.picture('long-run var');
  await pictureOf(app, 'long-run var tables', app.results.getByRole('heading', { name: 'Granger tests' }));
  await app.choose('Add a test', 'Granger causality (panel VAR)');
  await app.select('Outcome', GDP);
  await expect(app.page.getByRole('article')).toContainText('Rejected at 5%');
});
