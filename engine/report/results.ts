import type { Problem } from '../base/refusal.ts';
import type { SampleShape } from '../data/sample.ts';
import type { TestResult } from '../diagnostics/result.ts';
import type { ModelResult } from '../model/result.ts';

/** Stands in for a result that cannot be computed, and leaves the others standing. */
export interface Failure {
  name: string;
  error: Problem;
}

export interface Results {
  data: {
    /** Of the rows that pass the analysis's filter. */
    shape: SampleShape;
    unit: string;
    time?: string;
    /** The labels of variables, from the file and from the analysis. */
    labels: Record<string, string>;
    warnings: string[];
  };
  models: (ModelResult | Failure)[];
  tests: (TestResult | Failure)[];
}
