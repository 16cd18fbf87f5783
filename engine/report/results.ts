import type { Problem } from '../base/refusal.ts';
import type { SampleShape } from '../data/sample.ts';
import type { GuideResult } from '../diagnostics/guide/result.ts';
import type { TestResult } from '../diagnostics/result.ts';
import type { ModelResult } from '../model/results/result.ts';
import type { SimulationResult } from '../simulation/summary.ts';
import type { StepResult } from './prose/steps.ts';
import type { Described } from '../descriptions/declaration.ts';

/** Stands in for a result that cannot be computed, and leaves the others standing. */
export interface Failure {
  name: string;
  error: Problem;
}

export type DescriptionResult = Omit<Described, 'resolved'> & {
  summary: string;
  label: string;
  /** Set where it describes a model's rows. */
  sample?: { model: string; shape: SampleShape };
};

export interface Results {
  data: {
    /** Of the rows that pass the analysis's filter. */
    shape: SampleShape;
    unit: string;
    time?: string;
    /** The labels of variables, from the file and from the analysis. */
    labels: Record<string, string>;
    /** Columns whose names could be taken for a product or for a level. */
    verbatim: string[];
    steps?: StepResult[];
    warnings: string[];
  };
  /** Those of the analysis, in its order, and then their copies. */
  models: (ModelResult | Failure)[];
  tests: (TestResult | Failure)[];
  guides: (GuideResult | Failure)[];
  summaries: (DescriptionResult | Failure)[];
  simulations: (SimulationResult | Failure)[];
}

export function succeeded<Result extends object>(result: Result | Failure): result is Result {
  return !('error' in result);
}
