// Going back over a finished study. The thesis's pictures are those of docs/revising.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import writeXlsxFile from 'write-excel-file/node';
import { toCsv } from '../support/csv.js';
import { writeFirmStudy } from '../support/firms.js';
import { thesisRows } from '../support/papers.js';
import { expect, test } from './app.js';
import { chooseFile, expectEstimate, expectReplayed } from './paper.js';
import { Q, scrollTo, slopeByHand } from './thesis-study.js';

const noticesOf = (app) => app.page.getByRole('status', { name: 'Notices' });
const projectIn = (path) => JSON.parse(strFromU8(unzipSync(readFileSync(path))['project.json'])).chosen;

async function goTo(app, name) {
  await app.click(name, app.sidebar);
  await app.settled();
}

async function switchTo(app, estimator) {
  await app.choose('Estimator', estimator);
  await app.settled();
}

test('the finished thesis gets a corrected file, another estimator, a recoded group, and loses a model @electron-only', async ({
  app,
}) => {
  await app.start();
  await app.click(/^Thesis/);
  await goTo(app, 'File and panel');
  const rows = thesisRows()
    .filter((row) => row['Company name'] !== 'Firm 2' || row['Fiscal year'] === 2023)
    .map((row) => ({ ...row, [Q]: row[Q] === 912 ? 1.92 : row[Q] }));
  const earlier = rows.filter((row) => row['Fiscal year'] < 2023);
  await writeXlsxFile([Object.keys(rows[0]), ...earlier.map(Object.values)]).toFile(app.path('Firms, revised.xlsx'));
  await chooseFile(app, app.path('Firms, revised.xlsx'), () => app.click('Replace'));
  await expect(app.results.getByRole('alert')).toContainText(/was 912 .* to 9\.12, .* now say 1\.92/);
  await app.picture('revising-conflict');
  await app.click('Use 1.92');
  const changes = app.results.getByRole('region', { name: 'What changed' });
  await expect(changes).toContainText(/rows, where there were .*Pooled.*→.*s\.e\./s);
  await expect(changes).not.toContainText('Being computed');
  await app.picture('revising-changes');
  await goTo(app, /^FE(?! 2)/);
  await app.click('Estimates', app.results, 'radio');
  await expectEstimate(app, `${Q} (t − 1)`, slopeByHand(rows));

  await switchTo(app, /^Random effects/);
  await expect(noticesOf(app)).toContainText(/Set aside.*Hausman/);
  await app.picture('revising-estimator');
  await switchTo(app, /^Fixed effects/);
  await expect(app.page.getByRole('textbox', { name: 'Model name' })).toHaveValue('FE');
  await expect(app.results.getByRole('article', { name: /Hausman/ })).toBeVisible();

  await goTo(app, 'Table 2');
  await app.type('Title of FE: large', 'Above the median');
  await goTo(app, 'Variables and filter');
  await scrollTo(app, 'Size class');
  await app.addStep('Recode', (dialog) => dialog.getByLabel('large becomes').fill('Large firms'), 'Menu of Size class');
  await goTo(app, 'Table 2');
  await expect(app.page.getByRole('textbox', { name: 'Title of FE: Large firms' })).toHaveValue('Above the median');
  await expect(app.results).toContainText(/Above the median.*Small/s);

  await goTo(app, /^FE(?! 2)/);
  await app.click('Remove this model');
  await expect(noticesOf(app)).toContainText(
    /Removed FE\..*Table 1 and Table 2.*now describe all [\d,]+ rows, not the/s,
  );
  await app.picture('revising-removal');
  await app.click('Undo', noticesOf(app));
  await goTo(app, /^Pooled/);
  await app.click('Remove this model');
  await expectReplayed(app, ['Table 1', 'Table 2']);
});

async function startOnFirms(app, more) {
  const { analysis } = writeFirmStudy(app.path, more);
  await app.start(analysis);
  await app.settled();
}

function paste(app, text) {
  return app.page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
}

test('what is pasted or still being typed is kept, and a dialog has its own undo', async ({ app }) => {
  await startOnFirms(app);
  await paste(app, 'a\tb\n1\t2');
  await expect(noticesOf(app)).toContainText('select a cell of the grid first');
  await goTo(app, 'Variables and filter');
  await scrollTo(app, Q);
  const cell = (row) => app.results.locator(`[aria-rowindex="${row + 1}"] [aria-colindex="7"]`);
  await cell(1).click();
  await paste(app, '1.5\t0.25\n2.5\t0.35\n');
  await expect(cell(2)).toHaveText(/^2\.5/);
  await expect(app.page.getByRole('list', { name: 'Steps' })).toContainText('Corrected 4 cells');
  await app.picture('pasted');

  await app.choose('Step 1', 'Edit');
  await expect(app.page.getByRole('dialog')).toContainText('Company 1, 2011');
  await app.picture('corrections');
  await app.click('Cancel');

  await app.choose('Add a step', 'Log, lag, winsorise and more');
  const name = app.page.getByRole('textbox', { name: 'Name', exact: true });
  await name.pressSequentially('typo');
  await app.page.keyboard.press('Tab');
  for (let press = 0; press < 6; press++) await app.page.keyboard.press('Control+z');
  await expect(name).toHaveValue('');
  await app.click('Cancel');
  await expect(cell(2)).toHaveText(/^2\.5/);

  await cell(3).click();
  await app.page.keyboard.type('7');
  await app.page.keyboard.press('Control+z');
  await app.page.keyboard.type('3.25');
  const saved = await app.download(() => app.page.keyboard.press('Control+s'));
  expect(projectIn(saved).steps[0].cells.map(({ value }) => value)).toEqual([1.5, 0.25, 2.5, 0.35, 3.25]);

  await cell(4).click();
  await app.page.keyboard.type('4.75');
  expect(readFileSync(await app.exportAs(/^CSV/, 'Export data'), 'utf8').split('\n')[4]).toContain(',4.75,');
  await app.download(() => app.choose('Project', 'Save as…'));
  await cell(5).click();
  await app.page.keyboard.type('5.5');
  await app.choose('Project', 'Close');
  await expect(app.page.getByRole('dialog')).toContainText('first?');
});

test('what is typed goes whole into the row that shows the cursor, also while rows move', async ({ app }) => {
  const rows = [1200, 5, 30, 20].map((sales, i) => ({
    firm: i < 2 ? 'A' : 'B',
    year: 2001 + (i % 2),
    sales,
    assets: i,
  }));
  writeFileSync(app.path('small.csv'), toCsv(rows));
  await app.start(app.path('small.csv'));
  const cell = (text) => app.results.getByRole('gridcell', { name: text, exact: true });
  const type = async (text, key) => {
    await app.page.keyboard.type(text);
    await app.page.keyboard.press(key);
  };
  await cell('5').click();
  await type('50', 'Enter');
  await expect(cell('50')).toBeVisible();

  await app.choose('Menu of sales', 'Sort descending');
  await cell('1200').click();
  await type('12', 'Tab');
  await expect(app.results.getByRole('row').last()).toContainText(/A\s*2001\s*12/);
  await type('111', 'Enter');
  await expect(app.results.getByRole('row').last()).toContainText(/A\s*2001\s*12\s*111/);

  await cell('30').click();
  await app.page.keyboard.type('888');
  await app.click('Undo');
  await expect(app.page.getByRole('button', { name: 'Redo' })).toBeEnabled();
  await cell('30').click();
  await cell('20').click({ modifiers: ['Shift'] });
  await app.page.keyboard.press('Delete');
  await expect(noticesOf(app)).toHaveText(/^\s*Emptied 2 cells/);
  await expect(cell('111')).toBeVisible();

  await app.click(/^The data as read/);
  await cell('20').click();
  await type('21', 'Enter');
  await expect(cell('21')).toBeVisible();
});

test('in a study of eight models, variations follow, and an unfinished model holds nothing up', async ({ app }) => {
  await startOnFirms(app);
  await goTo(app, /^Two-way/);
  await app.unfold('Repeat for groups');
  await app.click('Make a table of robustness checks');
  await app.tick([/^With a trend/, /^Peer average Q/], app.page.getByRole('dialog'));
  await app.click('Apply');
  await goTo(app, /^Two-way/);
  await app.type('Formula', "`Capital expenditure / assets` ~ lag(`Tobin's Q`) + `Operating cash flow / assets`");
  await goTo(app, 'Robustness checks');
  await expect(app.results).toContainText('Peer average Q');
  await expect(app.results).not.toContainText('Total assets');
  await goTo(app, /^Trends/);
  await expect(app.page.getByRole('note').first()).toHaveText('Follows Two-way, but with Company name trends.');
  await app.picture('variation');

  await goTo(app, /^Large/);
  await switchTo(app, /GMM/);
  await expect(app.page.getByRole('note').first()).toContainText('Set aside: “Weights” (Total assets ($m)).');
  await app.picture('set-aside');
  await app.click('Undo', noticesOf(app));

  await app.click('Duplicate this model');
  await expect(app.results).toContainText('This model is in no table.');
  await app.picture('in-no-table');
  await goTo(app, 'Robustness checks');
  await app.picture('table-lacks');
  await app.click('Add Large 2');
  await expect(app.results.getByRole('table')).toContainText('Large 2');
  await goTo(app, /^Large 2/);
  await app.type('Formula', '`Capital expenditure / assets` ~ 1');

  await goTo(app, /^Report/);
  await expect(app.results).toContainText('[The model Large 2 is unfinished, and is left out.]');
  await app.picture('report-gap');
  const pdf = await app.exportAs(/^PDF/);
  await expect(noticesOf(app)).toContainText('Large 2 is unfinished');
  expect(readFileSync(pdf).length).toBeGreaterThan(20_000);
});

test('a project that another tab has saved is not written over @browser-only', async ({ app }) => {
  await startOnFirms(app);
  const project = await app.download(() => app.click('Save'));
  await app.kill();
  await app.start(project);
  await app.type('Model name', 'From the first tab');
  const first = app.page;
  app.watch(await first.context().newPage());
  await app.page.goto(first.url());
  await app.type('Model name', 'From the second tab');
  await first.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(first.getByRole('status', { name: 'Notices' })).toContainText('Saved');
  await app.click('Save');
  await expect(app.page.getByRole('dialog')).toContainText('has been changed by another program or window');
  await app.picture('changed-on-disk');
  const copy = await app.download(() => app.click('Save a copy'));
  expect([project, copy].map((path) => projectIn(path).models[0].name)).toEqual([
    'From the first tab',
    'From the second tab',
  ]);
  await first.reload();
  await expect(first.getByRole('textbox', { name: 'Model name' })).toHaveValue('From the first tab');
});
