import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../main/workspace/locations.ts';

const require = createRequire(import.meta.url);
const { getConfig, validateConfiguration } = require('app-builder-lib/out/util/config/config.js');
const { DebugLogger } = require('builder-util');

// The validator lets any name pass as a target.
const TARGETS = {
  win: ['nsis', 'portable', 'msi', 'zip'],
  mac: ['dmg', 'pkg', 'zip'],
  linux: ['AppImage', 'deb', 'rpm'],
};

test('the electron-builder configuration is valid for all three systems', async () => {
  const config = await getConfig(ROOT, 'electron-builder.yml', null);
  await validateConfiguration(config, new DebugLogger(false));
  await expect(validateConfiguration({ ...config, fuses: {} }, new DebugLogger(false))).rejects.toThrow(/fuses/);
  for (const [system, known] of Object.entries(TARGETS)) {
    expect(config[system].target.length).toBeGreaterThan(0);
    expect(known).toEqual(expect.arrayContaining(config[system].target.map((entry) => entry.target ?? entry)));
  }
  expect(config.mac).toMatchObject({ identity: '-', hardenedRuntime: false, target: [{ arch: ['arm64', 'x64'] }] });
  const { main } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const file of [main, config.icon]) expect(existsSync(join(ROOT, file)), file).toBe(true);
});
