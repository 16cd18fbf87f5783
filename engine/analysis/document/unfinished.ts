// What has no result and is no failure. The window imports this file.
import type { Problem } from '../../base/refusal.ts';
import { lacksOutcome } from '../../data/expression/formula-parts.ts';
import type { Failure } from '../../report/results.ts';
import type { ModelSpec, TestSpec } from './schema.ts';
import { firstFormula } from './switching/equation.ts';

export function isUnfinished(spec: ModelSpec, { code }: Problem): boolean {
  return ['no-regressors', 'no-treatment', 'incomplete'].includes(code) || lacksOutcome(firstFormula(spec));
}

/** Whether a test came unasked, and has nothing to say of what its model has become. */
export const isIdle = ({ whereSuited }: TestSpec, result?: object): boolean =>
  Boolean(whereSuited) && (result as Failure | undefined)?.error?.code === 'unsuitable-model';
