// The electron package is played by a folder whose installer either fails or leaves a script as the runtime.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { runElectron } from '../../../main/cli/launch.ts';
import { readPurpose } from '../../../main/electron/arguments.ts';
import { ROOT } from '../../../main/workspace/locations.ts';
import { rootSwitches } from '../../support/electron.js';
import { scratchFolder } from '../../support/scratch.js';

const scratch = scratchFolder();
let said;
beforeEach(() => {
  vi.stubEnv('DISPLAY', ':0');
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', '');
  said = vi.spyOn(console, 'log').mockReset().mockReturnValue();
});

function packageWith(name, installer) {
  mkdirSync(scratch(name, 'dist'), { recursive: true });
  writeFileSync(scratch(name, 'install.js'), installer);
  return scratch(name);
}

test.each([
  ['throw new TypeError("fetch failed")', /could not be downloaded \(its server cannot be reached\)/],
  ['console.error("Error: ENOSPC: no space left"); process.exit(1)', /no space left/],
  ['process.exit(1)', /gave no reason/],
])('the download is announced, and so is the reason of its failure: %s', (installer, reason) => {
  expect(runElectron(packageWith('offline', installer))).toMatch(reason);
  expect(said.mock.calls).toEqual([[expect.stringMatching(/^Downloading Electron/)]]);
});

test('without the package, or with a wrong override, nothing is downloaded', () => {
  expect(runElectron(undefined)).toMatch(/runtime is not available/);
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', scratch('nowhere'));
  expect(runElectron(packageWith('unused', ''))).toMatch(/names no Electron/);
  expect(said).not.toHaveBeenCalled();
});

test.each([
  [['--no-sandbox', '.'], false, { file: undefined }],
  [['--no-sandbox', '--lang=de', '.', 'firms.csv'], false, { file: 'firms.csv' }],
  [['.', 'methods'], false, { commandLine: ['methods'] }],
  [['--no-sandbox', 'firms.csv'], true, { file: 'firms.csv' }],
  [['--no-sandbox', '--json', 'run', 'a.json'], true, { commandLine: ['--json', 'run', 'a.json'] }],
  [['--out', 't.tex', 'run', 'a.json'], true, { commandLine: ['--out', 't.tex', 'run', 'a.json'] }],
  [['-v'], true, { commandLine: ['-v'] }],
])('Electron’s arguments %j', (args, isPackaged, purpose) => {
  expect(readPurpose(args, isPackaged)).toEqual(purpose);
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
  expect(readFileSync(scratch('arguments'), 'utf8')).toBe(`${[...rootSwitches, ROOT, 'data.csv'].join(' ')}\n`);
  runElectron(folder);
  expect(said).toHaveBeenCalledOnce();
});
