import type { SampleShape } from '../../data/sample.ts';
import type { CovarianceSpec } from '../../model/covariance/declaration.ts';
import type { Effects } from '../../model/effects.ts';
import type { Detail } from '../../model/findings.ts';
import type { TestResult } from '../result.ts';

export interface GuideStep {
  question: string;
  test?: TestResult;
  /** The answer, and what the guide makes of it. */
  finding: string;
  /** Why there is no test. */
  unavailable?: string;
}

/** Ready to add to an analysis's `models`. */
export interface RecommendedModel {
  estimator: string;
  formula: string;
  effects?: Effects;
  /** The guide's own, if it has one. */
  filter?: string;
  vcov: CovarianceSpec;
}

export interface Recommendation {
  estimator: string;
  /** "Fixed effects for firm and year, with errors clustered by firm" */
  summary: string;
  model: RecommendedModel;
  reasons: string[];
}

export interface GuideResult {
  sample: SampleShape;
  steps: GuideStep[];
  recommendation: Recommendation;
  /** What the tests cannot decide, and what in these data calls for care. */
  caveats: string[];
  /** The three fits side by side, and the chain of tests. */
  details: Detail[];
}
