import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { methodsPage } from '../../scripts/methods-text.js';
import { analyse } from '../support/analyse.js';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, 'utf8').replaceAll('\r', '');

test('the methods reference is that of the catalogue (npm run docs)', () => {
  expect(textOf('docs/methods.md')).toBe(methodsPage());
});

test('every link and picture exists', () => {
  const targets = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(targets.length).toBeGreaterThan(15);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test('every dependency that ships has its notice', () => {
  expect(
    Object.keys(JSON.parse(textOf('package.json')).dependencies).filter(
      (name) => !textOf('docs/notices.md').includes(name),
    ),
  ).toEqual([]);
});

test('the example analysis runs', async () => {
  const { data, ...analysis } = JSON.parse(/```json\n(.*?)```/s.exec(textOf('docs/analysis.md'))[1]);
  expect((await analyse(data.file.replace('.csv', ''), analysis)).tests[0].df).toEqual([2]);
});
