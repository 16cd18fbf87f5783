import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../../engine/analysis/requests/catalogue.ts';

/** Sweeps over the whole catalogue name no method, so they cannot stand in for a checked figure or an identity. */
const checks = ['test/engine', 'test/golden']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => /\.(test\.js|json)$/.test(file))
  .map((file) => readFileSync(file, 'utf8'))
  .join('\n');

test.each(['estimators', 'covariances', 'tests', 'descriptions', 'steps'])('all %s are named in a test', (kind) => {
  const ids = catalogue()[kind].map(({ id }) => id);
  expect(ids.filter((id) => !checks.includes(`'${id}'`) && !checks.includes(`"${id}"`))).toEqual([]);
});
