import { dot } from '../../numerics/algebra/vectors.ts';
import { defineTest } from '../declaration.ts';
import { linearModels, lostEffectsWarning, withinRefit } from '../refits.ts';
import { residualPairs, withoutPValue } from './pairs.ts';
import { stataVariables } from '../../model/code/declaration.ts';
import { plmTestAs } from '../code.ts';

export const baltagiWu = defineTest({
  id: 'baltagi-wu',
  label: 'Baltagi-Wu LBI statistic',
  group: 'Serial correlation',
  help: 'A Durbin-Watson statistic of the within residuals for panels with gaps.',
  citation: 'Baltagi and Wu (1999)',
  ...linearModels,
  options: {},
  code: {
    r: (words) => plmTestAs(words, 'within', 'pbnftest', ['test = "lbi"']),
    stata: ({ models: [model] }) => ({ lines: [`xtregar ${stataVariables(model)}, fe lbi`] }),
  },
  /** The locally best invariant statistic, whose four parts add up to 2 − 2 Σ e_t e_t−1 / Σ e² (Baltagi and Wu 1999). */
  run(model) {
    const regression = withinRefit(model);
    const { earlier, later } = residualPairs(regression);
    return {
      ...withoutPValue(
        2 - (2 * dot(earlier, later)) / regression.rss,
        'Without serial correlation the value is near 2 + 2/T for T periods; one well below that suggests positive correlation.',
      ),
      warnings: lostEffectsWarning(model),
    };
  },
});
