import { defineConfig } from '@playwright/test';
import { findBrowser } from './test/support/browser.js';
import { runtime } from './test/support/electron.js';
import { PATIENCE_MS } from './test/support/patience.js';

const inElectron = runtime && process.env.PANELIST_SHELL !== 'browser';

/** Electron is the product. Where it runs, the browser shell keeps the journeys that are tagged for it. */
const projects = [
  inElectron && { name: 'electron', use: { shell: 'electron' }, grepInvert: /@browser-only/ },
  findBrowser() && { name: 'browser', grep: inElectron ? /@browser/ : /./, grepInvert: /@electron-only/ },
];

export default defineConfig({
  testDir: 'test/journeys',
  testMatch: '*.journey.js',
  timeout: 180_000,
  expect: { timeout: PATIENCE_MS },
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  use: { viewport: { width: 1366, height: 768 } },
  projects: projects.filter(Boolean),
});
