import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linksFrom } from '../../../../engine/data/spatial/weights.ts';
import golden from '../../../golden/spatial.json' with { type: 'json' };
import { loadAnalysis } from '../../../support/analyse.js';
import { regionMap, regionRows } from '../../../support/regions.js';
import { scratchFolder } from '../../../support/scratch.js';
import { seeded } from '../../../support/simulate.js';

const scratch = scratchFolder();
const grid = regionRows({ across: 3, down: 2, periods: 2 });
const ROOK = [
  [1, 3],
  [0, 2, 4],
  [1, 5],
  [0, 4],
  [1, 3, 5],
  [2, 4],
];

async function listsOf(rows, neighbours) {
  const { runner } = await loadAnalysis(rows, { neighbours });
  return linksFrom(runner.dataset.neighbours().links).map((row) => [...row.keys()].sort((a, b) => a - b));
}

const fromFile = (text, more) => (
  writeFileSync(scratch('links'), text),
  listsOf(grid, { file: scratch('links'), ...more })
);
const matrix = ROOK.map((own) => ROOK.map((_, j) => Number(own.includes(j))));
const FILES = {
  'a map': regionMap(grid),
  'an unlabelled matrix': matrix.join('\n'),
  'a labelled matrix in another order': [
    '"";5;4;3;2;1;0',
    ...matrix.map((row, i) => [`"${i}"`, ...row.toReversed()].join(';')),
  ].join('\r\n'),
  'an edge list': `\ufeffFrom,To,Weight\n${ROOK.flatMap((own, i) => own.map((j) => `${i}.0,${j},2`)).join('\n')}\n9,\n`,
  'a GAL file': `6\n${ROOK.map((own, i) => `${i} ${own.length}\n${own.join(' ')}`).join('\n')}`,
};

test.each(Object.entries(FILES))('%s gives a grid its adjacent cells', async (_, text) => {
  expect(await fromFile(text)).toEqual(ROOK);
});

test('so does a band, and ties among the nearest are all taken', async () => {
  for (const built of [
    { from: 'band', distance: 1 },
    { from: 'nearest', k: 2 },
  ])
    expect(await listsOf(grid, { ...built, x: 'east', y: 'north' })).toEqual(ROOK);
});

test.each([
  ['nearest', { from: 'nearest', k: 4 }],
  ['band', { from: 'band', distance: 7 }],
  ['sphere', { from: 'nearest', k: 3, sphere: true }],
])('%s agrees with spdep', async (name, spec) => {
  expect(
    await listsOf(
      golden.places.map((place, id) => ({ id, t: 1, ...place })),
      { ...spec, x: 'lon', y: 'lat' },
    ),
  ).toEqual(golden[name]);
});

test('a mutated file gives neighbours or a refusal', async () => {
  const { pick, integer } = seeded(1);
  let refused = 0;
  for (let trial = 0; trial < 300; trial++) {
    const text = pick(Object.values(FILES));
    const at = integer(text.length);
    await fromFile(
      text.slice(0, at) + pick(['', '"', '\n', ',', '-', '7', '{', ' ']) + text.slice(at + integer(4)),
    ).catch((error) => {
      expect(error.code, error.stack).toBe('neighbours');
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(50);
});

test('an edge list is read in the encoding that it was saved in', async () => {
  const towns = ['Пловдив', 'Варна', 'Бургас', 'Стара Загора'];
  const rows = towns.flatMap((id) => [1, 2].map((t) => ({ id, t, y: t })));
  const text = `from,to\n${towns.map((town, i) => `${town},${towns[i ^ 1]}`).join('\n')}`;
  const letters = new TextDecoder('windows-1251').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  writeFileSync(
    scratch('bulgarian'),
    Uint8Array.from([...text], (letter) => letters.indexOf(letter)),
  );
  expect((await listsOf(rows, { file: scratch('bulgarian') })).map(({ length }) => length)).toEqual([1, 1, 1, 1]);
});
