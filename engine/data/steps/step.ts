// A step as the analysis has it, and what is said of it. The window imports this file.

/** Its other fields are the options of its kind. */
export interface Step {
  step: string;
  off?: boolean;
  [option: string]: unknown;
}

export type CellValue = string | number | null;

export interface StepWords {
  action: string;
  effect?: string;
}

export const stepTitle = (kind: string, position: number): string => `Step ${position + 1} (${kind})`;
