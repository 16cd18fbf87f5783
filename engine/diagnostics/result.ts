import type { Remedy } from '../base/refusal.ts';
import type { Stats, Detail } from '../model/findings.ts';
import { type StatisticLabel, labelsFor } from '../model/statistics.ts';
import type { Statistic } from '../model/wald.ts';
import type { Outcome, Test } from './declaration.ts';

export const SIGNIFICANCE = 0.05;

export interface TestResult extends Statistic {
  test: string;
  label: string;
  /** The names of the models tested; empty for a test of a variable. */
  models: string[];
  variable?: string;
  hypothesis: string;
  /** At the 5% level; absent without a p-value. */
  rejected?: boolean;
  conclusion: string;
  stats: Stats;
  statLabels: Record<string, StatisticLabel>;
  warnings: string[];
  details: Detail[];
  /** Edits of the test that answer its warnings. */
  remedies?: Remedy[];
}

export function testResult({ id, label, statistics }: Test, models: string[], outcome: Outcome): TestResult {
  const { verdicts, resolved, stats = {}, warnings = [], details = [], ...statistic } = outcome;
  if (!Number.isFinite(outcome.statistic) || Number.isNaN(outcome.pValue))
    throw new Error(`the statistic of "${id}" is not a number`);
  const rejected = outcome.pValue === undefined ? undefined : outcome.pValue < SIGNIFICANCE;
  const decision = rejected === undefined ? '' : `${rejected ? 'Rejected' : 'Not rejected'} at 5%. `;
  const conclusion = decision + (rejected ? verdicts.rejected : verdicts.retained);
  const statLabels = labelsFor(stats, statistics);
  return { test: id, label, models, ...statistic, rejected, conclusion, stats, statLabels, warnings, details };
}
