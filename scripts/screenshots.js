// Takes the pictures of the README and the guide. Usage: npm run screenshots
import { expect, test } from '../test/journeys/app.js';

process.env.PANELIST_SCREENSHOTS = 'docs/images';

test('the pictures of the docs', async ({ app }) => {
  await app.start();
  await app.openSample('Grunfeld', true);
  await app.picture('model');
  await app.click('File and panel');
  await app.picture('data');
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
});
