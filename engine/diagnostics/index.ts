import { hausman } from './correlated-effects/hausman.ts';
import type { Test } from './declaration.ts';
import { breuschPagan } from './effects/breusch-pagan.ts';
import { fEffects } from './effects/f-effects.ts';
import { wald } from './hypotheses/wald.ts';

/** In the order of the picker. */
export const TESTS: readonly Test[] = [fEffects, breuschPagan, hausman, wald];
