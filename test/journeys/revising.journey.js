// Going back over a study: the grid, dialogs, variations, gaps, and a file that has changed on disk.
import { readFileSync, writeFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { toCsv } from '../support/csv.js';
import { writeFirmStudy } from '../support/firms.js';
import { expect, test } from './app.js';
import { Q, scrollTo } from './thesis-study.js';

const projectIn = (path) => JSON.parse(strFromU8(unzipSync(readFileSync(path))['project.json'])).chosen;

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
  await expect(app.notices).toContainText('select a cell of the grid first');
  await app.goTo('Variables and filter');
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
  await expect(app.notices).toHaveText(/^\s*Emptied 2 cells/);
  await expect(cell('111')).toBeVisible();

  await app.click(/^The data as read/);
  await cell('20').click();
  await type('21', 'Enter');
  await expect(cell('21')).toBeVisible();
});

test('in a study of eight models, variations follow, and an unfinished model holds nothing up', async ({ app }) => {
  await startOnFirms(app);
  await app.goTo(/^Two-way/);
  await app.unfold('Repeat for groups');
  await app.click('Make a table of robustness checks');
  await app.tick([/^With a trend/, /^Peer average Q/], app.page.getByRole('dialog'));
  await app.click('Apply');
  await app.goTo(/^Two-way/);
  await app.type('Formula', "`Capital expenditure / assets` ~ lag(`Tobin's Q`) + `Operating cash flow / assets`");
  await app.goTo('Robustness checks');
  await expect(app.results).toContainText('Peer average Q');
  await expect(app.results).not.toContainText('Total assets');
  await app.goTo(/^Trends/);
  await expect(app.page.getByRole('note').first()).toHaveText('Follows Two-way, but with Company name trends.');
  await app.picture('variation');

  await app.goTo(/^Large/);
  await app.switchTo(/GMM/);
  await expect(app.page.getByRole('note').first()).toContainText('Set aside: “Weights” (Total assets ($m)).');
  await app.picture('set-aside');
  await app.click('Undo', app.notices);

  await app.click('Duplicate this model');
  await expect(app.results).toContainText('This model is in no table.');
  await app.picture('in-no-table');
  await app.goTo('Robustness checks');
  await app.picture('table-lacks');
  await app.click('Add Large 2');
  await expect(app.results.getByRole('table')).toContainText('Large 2');
  await app.goTo(/^Large 2/);
  await app.type('Formula', '`Capital expenditure / assets` ~ 1');

  await app.goTo(/^Report/);
  await expect(app.results).toContainText('[The model Large 2 is unfinished, and is left out.]');
  await app.picture('report-gap');
  const pdf = await app.exportAs(/^PDF/);
  await expect(app.notices).toContainText('Large 2 is unfinished');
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
