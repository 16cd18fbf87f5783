import { describe, test } from 'vitest';
import { chiSquareTail, criticalValue, fTail, normalTail } from '../../engine/numerics/distributions.ts';
import golden from '../golden/distributions.json';
import { expectClose } from '../support/analyse.js';

describe('tails agree with R', () => {
  test.each(golden.chi)('chi-square($df) beyond $x', ({ x, df, p }) => expectClose(chiSquareTail(x, df), p, 1e-9));
  test.each(golden.f)('F($df1, $df2) beyond $x', ({ x, df1, df2, p }) => expectClose(fTail(x, df1, df2), p, 1e-9));
  test.each(golden.normal)('normal beyond $z', ({ z, p }) => expectClose(normalTail(z), p, 1e-12));
  test.each(golden.critical)('critical t($df)', ({ df, t }) => expectClose(criticalValue(0.05, df), t, 1e-10));
});
