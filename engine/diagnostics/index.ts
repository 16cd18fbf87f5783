import { hausman } from './correlated-effects/hausman.ts';
import type { Test } from './declaration.ts';
import { breuschPagan } from './effects/breusch-pagan.ts';
import { fEffects } from './effects/f-effects.ts';
import { wald } from './hypotheses/wald.ts';
import { firstStageTest } from './instruments/first-stage.ts';
import { hansen, sargan } from './instruments/overidentification.ts';
import { wuHausman } from './instruments/wu-hausman.ts';

/** In the order of the picker. */
export const TESTS: readonly Test[] = [
  fEffects,
  breuschPagan,
  hausman,
  firstStageTest,
  wuHausman,
  sargan,
  hansen,
  wald,
];
