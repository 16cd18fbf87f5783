import { readFileSync, writeFileSync } from 'node:fs';
import { toCsv } from '../support/csv.js';
import { firmRows } from '../support/firms.js';
import { expect, test } from './app.js';

const [Q, ASSETS, INDUSTRY] = ["Tobin's Q", 'Total assets ($m)', 'Industry (SIC division)'];

test('a thesis: append, correct an outlier, drop, make variables, merge and rename', async ({ app }) => {
  const rows = firmRows(1, 40);
  rows[100][Q] = 912;
  writeFileSync(app.path('firms.csv'), toCsv(rows.filter((row) => row['Fiscal year'] < 2021)));
  writeFileSync(app.path('2021.csv'), toCsv(rows.filter((row) => row['Fiscal year'] === 2021)));
  await app.start(app.path('firms.csv'));
  await expect(app.results).toContainText('2010–2020');
  await app.giveFile(() => app.choose('Add a step', 'Append a file'), app.path('2021.csv'));
  const steps = app.page.getByRole('list', { name: 'Steps' });
  await expect(steps).toContainText('40 rows added');

  await app.choose('Add a description', 'Scatter');
  await app.settled();
  const point = app.results.locator('svg :is(circle, path)', { hasText: 'Company 9, 2014' });
  await point.click({ force: true });
  await app.results.getByRole('gridcell', { name: /^912/, selected: true }).dblclick();
  await app.page.keyboard.type('9.12');
  await app.page.keyboard.press('Enter');
  await expect(app.results.getByTitle('Was 912')).toContainText('9.12');
  await app.addStep('Drop rows', async (dialog) => {
    await app.select('Variable', INDUSTRY);
    await app.tick(['Utilities'], dialog);
  });
  await expect(steps).toContainText('96 rows dropped, with 8 whole units');

  for (const numerator of [Q, 'Peer average Q'])
    await app.addStep('Ratio, difference, product or sum', async () => {
      await app.select('Numerator', numerator);
      await app.select('Denominator', ASSETS);
    });
  await app.addStep('Log, lag, winsorise and more', (dialog) => app.tick([ASSETS], dialog));
  await app.addStep('Log, lag, winsorise and more', async (dialog) => {
    await app.select('Operation', 'Winsorise');
    await app.tick(
      [
        Q,
        'Peer average Q',
        'tobins_q_to_total_assets',
        'peer_average_q_to_total_assets',
        'log_total_assets',
        'Replace the originals',
      ],
      dialog,
    );
  });
  await app.addStep('Recode', async (dialog) => {
    await app.select('Variable', INDUSTRY);
    await dialog.getByLabel('Retail trade becomes').fill('Manufacturing');
  });
  await expect(steps).toContainText('96 cells changed');
  expect(app.clicks).toBeLessThanOrEqual(44);
  await app.picture('steps-thesis');

  await app.click('Build a model');
  await app.pick('log_total_assets', Q);
  const estimate = await app.row(Q).getByRole('cell').first().textContent();
  await app.click('Variables and filter');
  await app.choose('Go to column', Q);
  await app.addStep('Name, label and type', (dialog) => dialog.getByLabel('Name').fill('q'), `Menu of ${Q}`);
  await app.click(/^2\s*Appended/, steps);
  await expect(app.results).toContainText('The data after step 2');
  await app.click(/^FE/, app.sidebar);
  await expect(app.row('q')).toContainText(estimate);
  await app.click('Report and replication');
  await expect(app.results).toContainText(
    'We set q to 9.12 where Company name is “Company 9” and Fiscal year is 2014 (it was 912).',
  );
});

test('a macro paper: reshape, join, drop the aggregates, take logs and average', async ({ app }) => {
  const names = ['Chad', 'Chile', 'World', 'Euro area', 'South Africa', 'High income'];
  const years = Array.from({ length: 10 }, (_, i) => 2000 + i);
  for (const [scale, series] of ['GDP', 'Exports', 'Population'].entries()) {
    const lines = names.map((name, unit) => [
      name,
      ['TCD', 'CHL', 'WLD', 'EMU', 'ZAF', 'HIC'][unit],
      series,
      series,
      ...years.map((year) => (scale + 1) * (year - 1990 + unit)),
    ]);
    const header = ['Country Name,Country Code,Series Name,Series Code', ...years.map((year) => `${year} [YR${year}]`)];
    writeFileSync(app.path(`${series}.csv`), [header, ...lines].join('\n'));
  }
  await app.start(app.path('GDP.csv'));
  await app.click('Reshape into a panel');
  for (const series of ['Exports', 'Population']) {
    await app.giveFile(() => app.choose('Add a step', 'Join a file'), app.path(`${series}.csv`));
    await app.click('Apply');
    await expect(app.results.getByRole('columnheader', { name: new RegExp(series, 'i') })).toBeAttached();
  }
  await app.picture('steps-aggregates');
  await app.click('Drop 3 aggregates');
  await expect(app.page.getByRole('list', { name: 'Steps' })).toContainText(/Dropped 3 aggregates\s*30 rows/);
  await app.addStep('Log, lag, winsorise and more', (dialog) => app.tick(['gdp', 'exports', 'population'], dialog));
  await app.addStep('Period averages');
  await expect(app.results).toContainText('3 countries, 2000–2005');
  const [header, first] = readFileSync(await app.exportAs('CSV', 'Export data'), 'utf8')
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(Number(first[header.indexOf('log_gdp')])).toBeCloseTo(Math.log(11 * 12 * 13 * 14 * 15) / 5, 12);
  await app.choose('Step 8', 'Switch off');
  await expect(app.results).toContainText('2000–2009');

  await app.addStep('Formula', async (dialog) => {
    await dialog.getByRole('combobox').pressSequentially('2 * popu');
    await app.page.keyboard.press('Enter');
    await expect(dialog.getByRole('combobox')).toHaveValue('2 * population');
  });
  await app.choose('Menu of new', 'Sort descending');
  await app.type('Filter', '');
  await app.page.getByRole('searchbox', { name: 'Find a value' }).fill('chile');
  await app.page.keyboard.press('Enter');
  await expect(app.results).toContainText('1 of 10');
  await app.choose('Selection', 'Drop its unit');
  await expect(app.results).toContainText('2 countries');
  await app.click('Undo');
  await expect(app.results).toContainText('3 countries');
});
