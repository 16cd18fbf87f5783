// A thesis in corporate finance, from two workbooks to one Word file. Its pictures are those of docs/thesis.md.
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import writeXlsxFile from 'write-excel-file/node';
import { thesisRows } from '../support/papers.js';
import { expect, test } from './app.js';
import { chooseFile, expectEstimate, expectReplayed, keepAsSample, openFile, saved } from './paper.js';
import { ASSETS, CAPEX, CASH, JOBS, Q, RESEARCH, scrollTo, slopeByHand } from './thesis-study.js';

const [INVESTMENT, CASH_FLOW, SIZE] = [
  'capital_expenditure_to_total_assets',
  'operating_cash_flow_to_total_assets',
  'log_total_assets',
];
const ROWS = thesisRows();

async function prepare(app) {
  for (const [name, isLast] of [
    ['Firms.xlsx', false],
    ['2023.xlsx', true],
  ]) {
    const rows = ROWS.filter((row) => (row['Fiscal year'] === 2023) === isLast);
    await writeXlsxFile([Object.keys(ROWS[0]), ...rows.map(Object.values)]).toFile(app.path(name));
  }
  await openFile(app, app.path('Firms.xlsx'));
  await chooseFile(app, app.path('2023.xlsx'), () => app.choose('Add a step', 'Append a file'));
  await expect(app.results).toContainText('2009–2023');

  await app.choose('Add a description', 'Scatter');
  await app.settled();
  await app.picture('thesis-outlier');
  await app.results.locator('svg :is(circle, path)', { hasText: 'Firm 17, 2015' }).click({ force: true });
  await app.results.getByRole('gridcell', { name: /^912/, selected: true }).waitFor();
  app.clicks++;
  await app.page.keyboard.type('9.12');
  await app.page.keyboard.press('Enter');
  await expect(app.results.getByTitle('Was 912')).toContainText('9.12');

  await scrollTo(app, 'Industry');
  await app.addStep('Drop rows by value', (dialog) => app.tick(['Financial services'], dialog), 'Menu of Industry');
  for (const numerator of [CAPEX, CASH])
    await app.addStep('Ratio, difference, product or sum', async () => {
      await app.select('Numerator', numerator);
      await app.select('Denominator', ASSETS);
    });
  await scrollTo(app, ASSETS);
  await app.addStep('Log, lag, winsorise and more', undefined, `Menu of ${ASSETS}`);
  await scrollTo(app, Q);
  await app.addStep(
    'Log, lag, winsorise and more',
    async (dialog) => {
      await app.select('Operation', 'Winsorise');
      await app.tick([INVESTMENT, CASH_FLOW, SIZE, RESEARCH, 'Replace the originals'], dialog);
    },
    `Menu of ${Q}`,
  );
  await scrollTo(app, 'Industry');
  app.clicks++;
  await app.addStep(
    'Recode',
    (dialog) => dialog.getByLabel('Wholesale trade becomes').fill('Retail trade'),
    'Menu of Industry',
  );
}

test('a thesis, within 110 clicks @electron-only', async ({ app }) => {
  await prepare(app);

  await app.choose('Add a model', 'Pooled OLS');
  await app.pick(INVESTMENT, Q, CASH_FLOW, SIZE);
  await app.click('Select all');
  await app.click('Lag');
  await app.pick('Industry', 'Fiscal year');
  await app.click('Levels');
  await app.choose('Add a model', 'Random effects');
  await app.choose('Add a model', 'Fixed effects');
  await app.settled();
  await expectEstimate(app, `${Q} (t − 1)`, slopeByHand(ROWS));
  for (const name of [/^White test/, /^Wooldridge test on differenced/, /^Variance inflation/])
    await app.choose('Add a test', name);
  await app.unfold('Repeat for groups');
  await app.select('For each group of', 'Size class');
  for (const outcome of [RESEARCH, JOBS]) await app.select('For other outcomes', outcome);
  await app.click('Test the difference between the groups of Size class');
  await app.settled();
  await app.click('Add as a table');
  await app.settled();
  await expect(app.results).toContainText(/R&D.*Large.*Small/s);

  await app.choose('Add a model', 'Fixed effects');
  await app.click(`lag(${CASH_FLOW})`);
  await app.choose('Interact', /^with Tobin/);
  await app.click(/^Plot the effect/);
  await expect(app.results.getByRole('img', { name: /^Effect of/ })).toBeVisible();
  await app.picture('thesis-interaction');

  await app.click('Scatter', app.sidebar);
  await app.select('Description', 'Summary statistics');
  await app.select('Sample', 'The rows of FE');
  await app.tick([/^Quartiles/]);
  await app.settled();
  await app.picture('thesis-statistics');
  await app.choose('Add a description', 'Correlations');
  await app.select('Sample', 'The rows of FE');
  await app.tick([/^Stars/]);

  await app.click('Table 1', app.sidebar);
  await app.tick([/FE 2/]);
  await app.unfold('Statistics');
  await app.tick(['Adjusted R²']);
  await app.settled();
  await expect(app.results).toContainText(
    /Fiscal year fixed effects\s*Yes\s*Yes\s*Yes.*Adjusted R².*Hausman.*White.*Wooldridge/s,
  );
  await app.picture('thesis-table');

  await app.click(/^Report/, app.sidebar);
  await expect(app.results).toContainText('We set');
  await app.picture('thesis-report');
  const word = await saved(app, () => app.choose('Export', /^Word/));
  expect(app.clicks).toBeLessThanOrEqual(110);

  const text = strFromU8(unzipSync(readFileSync(word))['word/document.xml']).replace(/<[^>]+>/g, '');
  expect(text).not.toMatch(/`|_to_|log_total|unreliable|Fiscal year: 2015/);
  expect(text).toMatch(/Summary statistics.*P25.*Correlations.*Adjusted R².*Large.*Effect of.*Variance inflation/s);
  keepAsSample(await expectReplayed(app, ['Table 1', 'Table 2']), 'Thesis');
});
