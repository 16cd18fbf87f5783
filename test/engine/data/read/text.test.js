import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseNumber } from '../../../../engine/data/read/cells/numbers.ts';
import { fileBench } from '../../../support/files.js';
import { seeded } from '../../../support/simulate.js';

const { load, cells } = fileBench();
const WORDS = ['Côte d’Ivoire', 'a, b', 'x;y', 'say "hi"', 'two\nlines', 'p|q', '€ Š', '=1+1', 'plain'];
const WINDOWS_1252 = { '€': 0x80, Š: 0x8a, '’': 0x92 };
const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from([...text].map((letter) => WINDOWS_1252[letter] ?? letter.charCodeAt(0))),
  (text) => gzipSync(text),
];
const DATE_SPELLINGS = [
  (y, m) => `${y}-${m}-28`,
  (y, m) => `28.${m}.${y}`,
  (y, m) => `28/${m}/${y}`,
  (y, m) => `${Number(m)}/28/${y}`,
  (y, m) => `${y}-${m}-28 00:00:00`,
];

function randomFile(seed, length) {
  const { pick, normal, uniform, integer } = seeded(seed);
  const column = (cell) => Array.from({ length }, (_, row) => (row > 0 && uniform() < 0.1 ? null : cell(row)));
  const table = {
    name: column(() => pick(WORDS)),
    code: column((row) => `0${row}`),
    day: column(() => `${1990 + integer(30)}-0${1 + integer(9)}-28`),
    size: column((row) => (row === 0 ? 0.5 : Number((normal() * 10 ** integer(9)).toFixed(integer(5))) + 0)),
    exact: Array.from({ length }, () => normal() * 10 ** (integer(40) - 20)),
  };
  const [delimiter, mark, newline, spell, missing] = [
    [',', ';', '\t', '|'],
    ['.', ','],
    ['\n', '\r\n', '\r'],
    DATE_SPELLINGS,
    ['', 'NA', '#N/A', '..'],
  ].map(pick);
  const [quoteAll, padding, thousands] = [
    uniform() < 0.3,
    pick(['', ' ']),
    pick(['', '', "'", '\u00a0', mark === '.' ? ',' : '.']),
  ];
  const field = (text) =>
    quoteAll || text.includes(delimiter) || /["\n]/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : padding + text + padding;
  const written = (name, value) => {
    if (value === null) return missing;
    if (name === 'day') return spell(...value.split('-'));
    const [whole, fraction] = String(value).split('.');
    if (typeof value !== 'number') return value;
    return (name === 'size' ? whole.replace(/\B(?=(\d{3})+$)/g, thousands) : whole) + (fraction ? mark + fraction : '');
  };
  const rows = table.name.map((_, row) =>
    Object.entries(table)
      .map(([name, values]) => field(written(name, values[row])))
      .join(delimiter),
  );
  const lines = [
    ...pick([[], ['Table 1', '']]),
    Object.keys(table).map(field).join(delimiter),
    ...rows,
    ...pick([[], [''], ['', 'Source: invented']]),
  ];
  return { table, bytes: pick(ENCODERS)(lines.join(newline)) };
}

test.each(Array.from({ length: 150 }, (_, i) => i + 1))(
  'a table in random dialect %i reads back equal',
  async (seed) => {
    // Some are long enough to cross the reader’s windows and stretches.
    const { table, bytes } = randomFile(seed, seed % 50 === 0 ? 40_000 : 30);
    expect(await cells(bytes)).toEqual(table);
  },
);

test.each([
  [' 67,311,748 ', '.', 67311748],
  ['42%', '.', 0.42],
  ['3,5 %', ',', 0.035],
  ['($1,200.50)', '.', -1200.5],
  ['−1.234,5 €', ',', -1234.5],
  ['.5e-2', '.', 0.005],
  ['12,34', '.', NaN],
  ['1,234 567', '.', NaN],
  ['--1', '.', NaN],
])('"%s" with the mark "%s" is %d', (text, mark, value) => expect(parseNumber(text.trim(), mark)).toBe(value));

test('a decimal comma and an encoding that show only late in the file decide it', async () => {
  const text = `id;x;town\n${'1;1.250;a\n'.repeat(300_000)}2;0,5;Zürich\n`;
  const { x, town } = await cells(Buffer.from(text, 'latin1'));
  expect([x[0], x.at(-1), town.at(-1)]).toEqual([1250, 0.5, 'Zürich']);
});

test('numbers in a column of text keep their spelling', async () => {
  expect((await cells('id,x\n1.10,1\n1.1,2\nA,3\nB,4\nC,5')).id).toEqual(['1.10', '1.1', 'A', 'B', 'C']);
});

test('NA is Namibia among country codes, and missing among other text', async () => {
  expect(await cells('iso,kind,x\nDE,big,1\nNA,NA,2')).toMatchObject({ iso: ['DE', 'NA'], kind: ['big', null] });
});

test.each([
  ['a,b,c\n1,2,3\n\n"x\ny",5,6\n7,8\n1,2,3', /line 6 has 2 fields/],
  ['a,b,c\n1,2,3\n1,2,3,4\n1,2,3', /line 3 has 4 fields/],
  ['a,b,c\n1,"open,3\n4,"x",6\n7,8,9', /quote that opens in line 2/],
  ['a;b\n1.234;1\n5.678;2', /could be 1.234 or 1234/],
  ['a,b\n', /no data/],
  ['', /no data/],
  ['<html><table>', /web page/],
  [`${Array.from({ length: 20_001 }, (_, j) => `c${j}`)}\n1`, /limit of 20,000 columns/],
])('refusal %#', (text, message) => expect(load(text)).rejects.toThrow(message));

test.each([
  ['01/02/2001 03/04/2001', /day first or month first/],
  ['31/01/01 28/02/01', /two-digit year/],
  ['2001-01-31 2001-02-30 2001-03-31', /line 3 has "2001-02-30"/],
  ['1.5 2.5 <0.1', /line 4 has "<0.1"/],
])('the column %s is flawed, and every remedy mends it', async (column, message) => {
  const text = `x,y\n${column
    .split(' ')
    .map((cell) => `${cell},1`)
    .join('\n')}`;
  const { flaw } = (await load(text)).table.columns.get('x');
  expect(flaw.message).toMatch(message);
  for (const { set } of flaw.remedies) {
    const options = Object.fromEntries(Object.entries(set).map(([path, value]) => [path.replace('data.', ''), value]));
    expect((await load(text, options)).table.columns.get('x').flaw).toBeUndefined();
  }
});
