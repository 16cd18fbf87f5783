// The limits on what an analysis holds. They are met at the edit, or on reading an analysis file: a saved project always opens.
// The window imports this file.
import { enforceLimit } from '../../base/limits.ts';
import type { Analysis } from './schema.ts';

function sizesOf(analysis: Analysis): Record<'steps' | 'corrections' | 'analysisLength', number> {
  const { steps = [] } = analysis;
  return {
    steps: steps.length,
    corrections: steps.reduce((total, { cells }) => total + (Array.isArray(cells) ? cells.length : 0), 0),
    analysisLength: JSON.stringify(analysis).length,
  };
}

/** One that was past a limit `before` may stay as it is, or shrink. */
export function enforceContentLimits(analysis: Analysis, before?: Analysis): void {
  const [sizes, earlier] = [sizesOf(analysis), before && sizesOf(before)];
  for (const limit of Object.keys(sizes) as (keyof typeof sizes)[])
    if (sizes[limit] > (earlier?.[limit] ?? 0))
      enforceLimit(limit, sizes[limit], 'The analysis', 'Export the prepared data, and go on from that file.');
}
