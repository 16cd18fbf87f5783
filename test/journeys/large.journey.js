import { rmSync } from 'node:fs';
import { writeEmployees } from '../../bench/panel.js';
import { expect, test } from './app.js';

test('a million rows: the grid holds only what shows, and a fit outlives its engine', async ({ app }) => {
  test.skip(process.platform === 'win32', 'holds the engine with SIGSTOP');
  writeEmployees(app.path('employees.csv'));
  await app.start(app.path('employees.csv'));
  await expect(app.results).toContainText('100,000 units, 2001–2012, unbalanced');
  rmSync(app.path('employees.csv'));
  const grid = app.page.getByRole('region', { name: 'Data', exact: true });
  await expect(grid.getByRole('gridcell').first()).toBeVisible();
  await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(grid.getByRole('gridcell', { name: '100000', exact: true }).first()).toBeVisible();
  expect(await grid.getByRole('row').count()).toBeLessThan(60);
  await app.picture('million');

  await app.click('Build a model');
  await app.pick('y', 'x1');
  // Stopping the engine first makes sure that the kill falls within the fit.
  const engine = await app.enginePid();
  process.kill(engine, 'SIGSTOP');
  await app.click('x2', app.page.getByRole('list', { name: 'Variables' }));
  await expect(app.results).toHaveAttribute('aria-busy', 'true');
  await app.choose('Theme', 'Dark');
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  process.kill(engine, 'SIGKILL');
  await expect(app.row('x2')).toContainText('0.642');
  await app.pick('x3');
  await expect(app.row('x3')).toContainText('<0.001');
});
