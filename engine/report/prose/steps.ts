// The steps as the results and the scripts list them. Columns go by their names at that step.
import type { StepReport } from '../../data/steps/declaration.ts';
import { stepWords } from '../../data/steps/index.ts';
import type { Step } from '../../data/steps/step.ts';

export interface StepResult {
  /** Its place among all steps, from 1, as warnings give it. */
  number: number;
  step: string;
  sentence: string;
  /** Rows after it. */
  rows: number;
}

/** Of the steps that are switched on. */
export function stepResults(steps: readonly Step[], reports: readonly StepReport[]): StepResult[] {
  return steps.flatMap((step, position) => {
    const { action, effect } = stepWords(step, { report: reports[position], most: Infinity });
    const sentence = `${action}${effect ? `: ${effect}` : ''}.`;
    return step.off ? [] : [{ number: position + 1, step: step.step, sentence, rows: reports[position].rows }];
  });
}

export const stepLines = (steps: readonly StepResult[] = []): string[] =>
  steps.map(({ number, sentence }) => `Step ${number}. ${sentence}`);
