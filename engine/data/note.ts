import type { Remedy } from '../base/refusal.ts';

/** Something that was understood about the data, with the way to change it. */
export interface Note {
  /** A few words, for the card that the window shows after opening. */
  text: string;
  /** The full sentence, where it is a guess or leaves something out. It goes into the results. */
  warning?: string;
  /** The label of the control that changes it. */
  control?: string;
  remedies?: Remedy[];
}

export const warningsOf = (notes: readonly Note[]): string[] => notes.flatMap(({ warning }) => warning ?? []);
