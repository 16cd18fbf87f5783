// The electron package is played by a folder whose installer either fails or leaves a script as the runtime.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { runElectron } from '../../main/cli/launch.ts';
import { ROOT } from '../../main/workspace/locations.ts';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
beforeEach(() => vi.stubEnv('DISPLAY', ':0'));

function packageWith(name, installer) {
  mkdirSync(scratch(name, 'dist'), { recursive: true });
  writeFileSync(scratch(name, 'install.js'), installer);
  return scratch(name);
}

test('without a runtime, the reason comes back', () => {
  expect(runElectron(packageWith('offline', 'process.exit(1)'))).toMatch(/runtime is not available/);
  expect(runElectron(undefined)).toMatch(/runtime is not available/);
});

test.skipIf(process.platform === 'win32')('an installed runtime gets the app and the file', () => {
  const runtime = JSON.stringify(`#!/bin/sh\necho "$@" > ${scratch('arguments')}`);
  const folder = packageWith(
    'online',
    `const fs = require('fs');
     fs.writeFileSync(__dirname + '/dist/runtime', ${runtime}, { mode: 0o755 });
     fs.writeFileSync(__dirname + '/path.txt', 'runtime');`,
  );
  expect(runElectron(folder, 'data.csv')).toBeUndefined();
  expect(readFileSync(scratch('arguments'), 'utf8')).toBe(`${ROOT} data.csv\n`);
});
