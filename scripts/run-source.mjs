// Runs a script that imports the TypeScript source, which Node 20 cannot do itself.
import { build } from 'esbuild';
import { basename } from 'node:path';

const outfile = `dist/scripts/${basename(process.argv[2])}`;
await build({
  entryPoints: [process.argv[2]],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
});
await import(`../${outfile}`);
