// Runs the browser journeys in whichever Chrome, Chromium or Edge is installed.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { findBrowser } from '../test/support/browser.js';

if (findBrowser()) {
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  process.exit(
    spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1,
  );
}

const rule = '!'.repeat(78);
console.error(`\n${rule}\nThe browser journeys were SKIPPED: no Chrome, Chromium or Edge was found.`);
console.error(`Install one, or set PANELIST_BROWSER to its path.\n${rule}\n`);
process.exit(process.env.CI === 'true' ? 1 : 0);
