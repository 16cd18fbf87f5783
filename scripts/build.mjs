// Builds dist/. With the argument "engine" it leaves out the window, which the command line does not need.
import { build } from 'esbuild';
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

// Every run needs these, and they load faster bundled. The others stay in node_modules and load on demand.
const BUNDLED = ['zod', 'jstat', 'ml-matrix'];
const external = ['electron', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))];

rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { cli: 'main/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  external,
  logLevel: 'warning',
});
