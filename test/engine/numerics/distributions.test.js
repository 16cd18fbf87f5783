import { describe, test } from 'vitest';
import {
  chiSquareTail,
  criticalValue,
  fTail,
  normalTail,
  twoSidedTail,
} from '../../../engine/numerics/distributions/tails.ts';
import golden from '../../golden/distributions.json';
import { expectClose } from '../../support/analyse.js';

describe('tails agree with R', () => {
  test.each(golden.chi)('chi-square($df) beyond $x', ({ x, df, p }) => expectClose(chiSquareTail(x, df), p, 1e-9));
  test.each(golden.f)('F($df1, $df2) beyond $x', ({ x, df1, df2, p }) => expectClose(fTail(x, df1, df2), p, 1e-9));
  test.each(golden.normal)('normal beyond $z', ({ z, p }) => expectClose(normalTail(z), p, 1e-12));
  test.each(golden.critical)('critical t($df)', ({ df, t }) => expectClose(criticalValue(0.05, df), t, 1e-10));
});

test.each([0.5, 1, 2, 3.7, 30, 1e4, 1e7, Infinity])('critical values invert the tail of t(%d)', (df) => {
  for (const alpha of [0.999, 0.5, 0.1, 0.05, 0.001, 1e-6, 1e-12])
    expectClose(twoSidedTail(criticalValue(alpha, df), df), alpha, 1e-7);
});
