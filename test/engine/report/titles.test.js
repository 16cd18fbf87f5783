import { expect, test } from 'vitest';
import { titlesOf, verbatimAmong } from '../../../engine/report/titles.ts';

const labels = { "Tobin's Q": 'Tobin’s Q', sales: 'Sales', year: 'Year' };
const titleOf = titlesOf({ labels, verbatim: verbatimAmong(['a:b', 'Size (class)', 'sales']) }, [
  { parameters: { 'long-run:sales': { title: 'Long-run effect of *', term: 'sales' } }, equations: [] },
]);

test.each([
  ["lag(`Tobin's Q`)", 'Tobin’s Q (t − 1)'],
  ['lag(log(sales), 2):year=1980', 'log(Sales) (t − 2) × Year: 1980'],
  ['I(sales^2)', 'Sales²'],
  ['I(sales >= 3)', 'Sales ≥ 3'],
  ['diff(sales / year)', 'Δ (Sales / Year)'],
  ['Size (class)=large', 'Size (class): large'],
  ['year=2020:1', 'Year: 2020:1'],
  ['a:b', 'a:b'],
  ['debt-equity', 'debt-equity'],
  ['alpha', 'alpha'],
  ['constructor', 'constructor'],
  ['[demand](Intercept)', 'demand: Constant'],
  ['long-run:sales', 'Long-run effect of Sales'],
])('%s is titled %s', (term, title) => expect(titleOf(term)).toBe(title));
