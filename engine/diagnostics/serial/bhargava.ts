import { difference, sumOfSquares } from '../../numerics/algebra/vectors.ts';
import { defineTest } from '../declaration.ts';
import { linearModels, lostEffectsWarning, withinRefit } from '../refits.ts';
import { residualPairs, withoutPValue } from './pairs.ts';
import { stataVariables } from '../../model/code/declaration.ts';
import { plmTestAs } from '../code.ts';

export const bhargava = defineTest({
  id: 'bhargava',
  label: 'Bhargava, Franzini and Narendranathan statistic',
  group: 'Serial correlation',
  help: 'The Durbin-Watson statistic of the within residuals.',
  citation: 'Bhargava, Franzini and Narendranathan (1982)',
  ...linearModels,
  options: {},
  code: {
    r: (words) => plmTestAs(words, 'within', 'pbnftest'),
    stata: ({ models: [model] }) => ({ lines: [`xtregar ${stataVariables(model)}, fe lbi`] }),
  },
  /** Σ (e_t − e_t−1)² / Σ e² on within residuals, with 0 for the one before a gap (Bhargava et al. 1982; Baltagi and Wu 1999). */
  run(model) {
    const regression = withinRefit(model);
    const { residuals, rss, data } = regression;
    const { earlier, later } = residualPairs(regression);
    const { codes } = data.sample.units;
    const afterGaps = sumOfSquares(residuals.filter((_, i) => codes[i - 1] === codes[i])) - sumOfSquares(later);
    return {
      ...withoutPValue(
        (sumOfSquares(difference(later, earlier)) + afterGaps) / rss,
        'A value near 2 suggests no serial correlation; one well below 2, positive correlation.',
      ),
      warnings: lostEffectsWarning(model),
    };
  },
});
