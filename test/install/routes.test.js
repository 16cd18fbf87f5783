import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, test } from 'vitest';
import { ROOT } from '../../main/workspace/locations.ts';
import { scratchFolder } from '../support/scratch.js';
import { exercise } from './exercise.js';

const scratch = scratchFolder();
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 }).trim();

/** The files that git would take, as they are now, so that nothing here touches the checkout's own build. */
function copyOfSources(name) {
  for (const file of run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').split('\n'))
    if (!file.startsWith('test/')) cpSync(join(ROOT, file), scratch(name, file));
  return scratch(name);
}

async function installAndUse(source, from, name) {
  mkdirSync(scratch(name));
  writeFileSync(scratch(name, 'package.json'), '{}');
  run(scratch(name), 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', from);
  rmSync(source, { recursive: true });
  await exercise(
    [scratch(name, 'node_modules/.bin/panelist')],
    scratch(name, 'node_modules/panelist'),
    scratch(name, 'work'),
  );
}

describe.skipIf(process.platform === 'win32')(
  'with no checkout in reach',
  { timeout: 400_000, tags: ['sweep'] },
  () => {
    test('a packed archive installs', async () => {
      const source = copyOfSources('to-pack');
      symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
      const archive = run(source, 'npm', 'pack', '--silent').split('\n').at(-1);
      await installAndUse(source, join(source, archive), 'packed');
    });

    test('a git address installs', async () => {
      const source = copyOfSources('repository');
      for (const command of [
        'init -q',
        'add -A',
        '-c user.name=Test -c user.email=test@example.org commit -qm Sources',
      ])
        run(source, 'git', ...command.split(' '));
      await installAndUse(source, `git+${pathToFileURL(source)}`, 'cloned');
    });
  },
);
