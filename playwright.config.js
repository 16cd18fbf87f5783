import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/support/browser.js';

export default defineConfig({
  testDir: 'test/journeys',
  testMatch: '*.journey.js',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: 'list',
  use: { launchOptions, viewport: { width: 1360, height: 860 }, actionTimeout: 30_000, screenshot: 'only-on-failure' },
});
