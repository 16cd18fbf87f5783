// A model that is still being built is no failure. The window imports this file.
import type { Problem } from '../../base/refusal.ts';
import { lacksOutcome } from '../../data/expression/formula-parts.ts';
import type { ModelSpec } from './schema.ts';
import { firstFormula } from './switching/equation.ts';

export function isUnfinished(spec: ModelSpec, { code }: Problem): boolean {
  return ['no-regressors', 'no-treatment', 'incomplete'].includes(code) || lacksOutcome(firstFormula(spec));
}
