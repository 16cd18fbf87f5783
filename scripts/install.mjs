// Installs the dependencies unless they are there and as new as the lockfile.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const packagesIn = (file) => JSON.parse(readFileSync(root + file, 'utf8')).packages;

function isInstalled() {
  try {
    const installed = packagesIn('node_modules/.package-lock.json');
    const wanted = Object.entries(packagesIn('package-lock.json'));
    return wanted.every(([path, { version, optional }]) => !path || optional || installed[path]?.version === version);
  } catch {
    return false;
  }
}

if (!isInstalled()) {
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  process.exit(status ?? 1);
}
