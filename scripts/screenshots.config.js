import journeys from '../playwright.config.js';

export default {
  ...journeys,
  testDir: '.',
  testMatch: 'screenshots.js',
  use: { ...journeys.use, viewport: { width: 1280, height: 800 } },
};
