// The pictures of the docs that no journey of a paper takes.
import { expect, test } from '../test/journeys/app.js';

test('the pictures of the docs', async ({ app }) => {
  await app.start();
  await app.openSample('Grunfeld', true);
  await app.picture('model');
  await app.click('File and panel');
  await app.picture('data');
  await app.addStep('Log, lag, winsorise and more', (dialog) => app.tick(['value', 'capital'], dialog));
  await app.results.getByRole('gridcell', { name: '410.6' }).dblclick();
  await app.page.keyboard.type('401.6');
  await app.page.keyboard.press('Enter');
  await app.settled();
  await app.picture('steps');
  for (let edit = 0; edit < 2; edit++) {
    await app.click('Undo');
    await app.settled();
  }
  await app.click('Investment', app.sidebar);
  await app.picture('table');
  await app.choose('Project', 'Close');
  await app.openSample('Wages', true);
  await app.click(/^Which model/, app.sidebar);
  await app.picture('which-model');
  await app.choose('Project', 'Close');
  await app.openSample('Staggered', true);
  await expect(app.results.getByRole('img').first()).toBeVisible();
  await app.picture('event-study');
  await app.click('Size and style');
  await app.select('Size', '1½ columns, 140 mm (Elsevier)');
  await app.select('Colours', 'Black and white');
  await app.picture('figure');
  await app.click('Done');
  await app.click(/^Report/, app.sidebar);
  await expect(app.results).toContainText('The data come from');
  await app.picture('report');
  await app.choose('Project', 'Close');
  await app.click('Don’t save');
  await app.openSample('Levy', true);
  await app.picture('synthetic', app.results.locator('figure').first());
  await app.choose('Project', 'Close');
  await app.openSample('Produc');
  await app.click('Build a model');
  await app.type('Formula', 'log(gsp) ~ log(emp) * unemp + log(pc) + log(pcap)');
  await app.click('Hide the formula');
  await app.click(/^Plot the effect/);
  const card = app.page.getByRole('article');
  await expect(card.getByRole('img').first()).toBeVisible();
  await app.picture('margins', card.locator('figure').first());
  await app.click('Remove this test');
  await app.type('Formula', 'log(gsp) ~ log(pcap) + log(emp) + log(pc) + unemp');
  await app.choose('Add a test', 'Specification curve');
  for (const box of [1, 2, 3, 4, 5]) await card.getByRole('checkbox').nth(box).check();
  await expect(card.getByRole('img', { name: /32 specifications/ })).toBeVisible();
  await app.picture('curve', card.locator('figure').first());
});
