import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';

// A zone west of Greenwich turns any accidental use of local time into a wrong day.
process.env.TZ = 'America/Los_Angeles';

export default defineConfig({
  // The window's state is written with runes.
  plugins: [svelte({ configFile: false })],
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    tags: [{ name: 'sweep', description: 'Too long for npm test; npm run test:sweeps runs it.' }],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
