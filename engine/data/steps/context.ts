// What a step is given, and what it gives back.
import type { PanelSpec } from '../panel.ts';
import type { Reading } from '../read/raw.ts';
import type { OpenFile } from '../source.ts';
import type { Frame } from './frame.ts';
import type { Effect } from './report.ts';

export interface StepContext {
  /** The panel that lags and unit functions use here, under the names that its columns have here. */
  index: PanelSpec;
  /** For cells whose type is settled anew. */
  reading: Reading;
  /** Where the step stands in the analysis: `steps.0`. */
  path: string;
  open: OpenFile;
  /** The name of the file that the rows so far come from. */
  mainFile: string;
  warnings: string[];
}

export interface Outcome extends Effect {
  frame: Frame;
}
