// The versions of a saved project, and what an earlier one needs beyond `readAnalysis`.
import { throughJson } from '../../engine/base/records.ts';
import { followRecodedCopies } from '../../engine/analysis/document/recoded-copies.ts';
import { withEarlierDefaults } from '../../engine/analysis/document/saved-defaults.ts';
import type { Analysis } from '../../engine/analysis/document/schema.ts';
import { withRunsMerged } from '../../engine/data/steps/correcting.ts';

/**
 * Format 2 added `steps`, and format 3 has nothing else to prepare data; `readAnalysis` migrates the earlier ones.
 * Format 4 has today's defaults, and keeps the user's own options as `chosen` beside the resolved analysis.
 * In format 5 `chosen` is the whole analysis, a run of corrections is one step, and variations follow their bases.
 */
export const PROJECT_VERSION = 5;
const FIRST_WITH_TODAYS_DEFAULTS = 4;
const FIRST_WITH_ALL_CHOICES = 5;

/** Whether the engine has still to tell its choices from what was detected: see requests/upgrading.ts. */
export const needsUpgrading = (version: number): boolean => version < FIRST_WITH_ALL_CHOICES;

export function migrated(analysis: Analysis, version: number): Analysis {
  if (!needsUpgrading(version)) return analysis;
  const draft = structuredClone(version < FIRST_WITH_TODAYS_DEFAULTS ? withEarlierDefaults(analysis) : analysis);
  followRecodedCopies(draft);
  draft.steps &&= withRunsMerged(draft.steps);
  return throughJson(draft);
}
