import { Refusal } from '../../base/refusal.ts';
import { groupSums } from '../../data/group-means.ts';
import { pooledRegression } from '../../estimators/linear/pooled.ts';
import { chiSquareStatistic } from '../../model/wald.ts';
import { sumOfSquares } from '../../numerics/vectors.ts';
import { defineTest } from '../declaration.ts';

export const breuschPagan = defineTest({
  id: 'breusch-pagan',
  label: 'Breusch-Pagan test for random effects',
  group: 'Effects',
  help: 'A score test, on pooled residuals, that the effects have no variance.',
  citation: 'Breusch and Pagan (1980); Baltagi and Li (1990)',
  estimators: ['pooled', 'within', 'random', 'first-difference'],
  instrumented: false,
  options: {},
  run({ fit: { design } }) {
    const { residuals, rss } = pooledRegression(design);
    const { units, size } = design.sample;
    const pairs = sumOfSquares(Float64Array.from(units.sizes)) - size;
    if (pairs === 0) throw new Refusal('too-few-periods', 'There are too few periods: every unit has a single row.');
    return {
      ...chiSquareStatistic((size ** 2 / (2 * pairs)) * (sumOfSquares(groupSums(residuals, units)) / rss - 1) ** 2, 1),
      hypothesis: 'The unit effects have no variance.',
      verdicts: {
        rejected: 'There are unit effects, so pooled OLS leaves something out.',
        retained: 'There is no evidence of unit effects.',
      },
    };
  },
});
