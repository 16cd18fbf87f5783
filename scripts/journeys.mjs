// Runs the journeys in Electron if its runtime is at hand, and in whichever Chrome, Chromium or Edge is installed.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { findBrowser } from '../test/support/browser.js';
import { runtime } from '../test/support/electron.js';

function reportSkipped(what, remedy) {
  const rule = '!'.repeat(78);
  console.error(`\n${rule}\n${what}\n${remedy}\n${rule}\n`);
  if (process.env.CI === 'true') process.exit(1);
}

if (runtime) console.log(`Electron ${runtime.version} on ${process.platform}`);
else
  reportSkipped(
    'The desktop journeys are SKIPPED: Electron’s runtime, or a screen for it, is missing.',
    'Run npm start once, or set ELECTRON_OVERRIDE_DIST_PATH. Without a display, install Xvfb.',
  );
if (!findBrowser())
  reportSkipped(
    'The browser journeys are SKIPPED: no Chrome, Chromium or Edge was found.',
    'Install one, or set PANELIST_BROWSER to its path.',
  );

if (runtime || findBrowser()) {
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const { status } = spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], { stdio: 'inherit' });
  process.exit(status ?? 1);
}
