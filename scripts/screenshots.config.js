// The pictures of the docs, and the three papers as samples. Usage: npm run screenshots
import journeys from '../playwright.config.js';

process.env.PANELIST_SCREENSHOTS = 'docs/images';
process.env.PANELIST_SAMPLES = 'assets/samples';

export default {
  ...journeys,
  testDir: '..',
  // Of the revising journeys, only the thesis has pictures in the docs.
  grepInvert: /revising\.journey\.js (?!the finished thesis)/,
  testMatch: ['scripts/screenshots.js', 'test/journeys/{thesis,macro-paper,policy-paper,revising}.journey.js'],
};
