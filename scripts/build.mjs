// Builds dist/. With the argument "engine" it leaves out the window, which the command line does not need.
import asc from 'assemblyscript/asc';
import { build } from 'esbuild';
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

// Every run needs these, and they load faster bundled. The others stay in node_modules and load on demand.
const BUNDLED = ['zod', 'jstat', 'ml-matrix'];
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  // Its source, of which little is used, loads faster than its bundle.
  alias: { 'ml-matrix': './node_modules/ml-matrix/src/index.js' },
  // Less text to parse at each start. PANELIST_READABLE keeps the names, for a profiler.
  minify: process.env.PANELIST_READABLE === undefined,
  target: 'node20',
  external: ['electron', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
  logLevel: 'warning',
};

rmSync(`${root}dist`, { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { cli: 'main/cli/main.ts', engine: 'engine/process.ts', electron: 'main/electron/main.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
});
// The worker stands alone, so that a thread starts without loading the engine.
await build({
  ...common,
  entryPoints: ['engine/worker.ts'],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
});
// Memory costs nothing until it is used, whereas growing it makes V8 discard its optimised code.
const kernelFlags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--initialMemory', '256'];
const { error, stderr } = await asc.main([
  'engine/numerics/kernels/simd.as.ts',
  '-o',
  'dist/kernels.wasm',
  '--baseDir',
  root,
  ...kernelFlags,
]);
if (error) throw new Error(stderr.toString());
// A sandboxed preload must be one CommonJS file.
await build({ ...common, entryPoints: ['main/electron/preload.ts'], outfile: 'dist/preload.cjs', format: 'cjs' });

if (process.argv[2] !== 'engine') {
  const vite = await import('vite');
  const { svelte } = await import('@sveltejs/vite-plugin-svelte');
  await vite.build({
    configFile: false,
    root: `${root}renderer`,
    base: './',
    plugins: [svelte({ configFile: false })],
    logLevel: 'warn',
    // Nothing is inlined, since the content security policy allows no data: addresses.
    build: {
      outDir: `${root}dist/renderer`,
      emptyOutDir: true,
      assetsInlineLimit: 0,
      license: { fileName: 'licenses.md' },
      chunkSizeWarningLimit: 1000,
    },
  });
}
