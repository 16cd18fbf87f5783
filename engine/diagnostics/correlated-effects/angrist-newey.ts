import { optionalChoice } from '../../base/options.ts';
import { chiSquareStatistic } from '../../model/inference/wald.ts';
import { dot, sum } from '../../numerics/algebra/vectors.ts';
import { plmTestOfFormula } from '../code.ts';
import { defineTest } from '../declaration.ts';
import { linearModels, lostEffectsWarning, unweightedDesign, withinRefit } from '../refits.ts';
import { byPeriod, historiesOf, STRICT_EXOGENEITY } from './histories.ts';

export const angristNewey = defineTest({
  id: 'angrist-newey',
  label: 'Angrist-Newey test',
  group: 'Correlated effects',
  help: 'Tests the fixed-effects model by regressing each period’s within residuals on the regressors of all periods.',
  citation: 'Angrist and Newey (1991)',
  ...linearModels,
  options: {
    convention: optionalChoice(
      { plm: 'As R’s plm' },
      {
        label: 'Convention',
        help: 'plm’s factor rejects too often in short panels.',
        whenAbsent: 'N (T − 1)/T',
        advanced: true,
      },
    ),
  },
  code: {
    r: (words) =>
      plmTestOfFormula(
        words,
        'aneweytest',
        [],
        !words.options.convention && 'plm’s factor differs, and rejects too often in short panels.',
      ),
  },
  /** The sum over periods of the R² of the within residuals on every period's regressors (Angrist and Newey 1991). */
  run(model, { convention }) {
    const design = unweightedDesign(model);
    const { units, periods } = design.sample;
    const { basis, df } = historiesOf(design);
    const rSquareds = byPeriod(withinRefit(model).residuals, design.sample).map(
      (residuals) => sum(basis.map((column) => dot(column, residuals) ** 2)) / dot(residuals, residuals),
    );
    const factor = convention ? units.count - basis.length : (units.count * (periods.count - 1)) / periods.count;
    return {
      ...chiSquareStatistic(factor * sum(rSquareds), df),
      ...STRICT_EXOGENEITY,
      warnings: lostEffectsWarning(model),
    };
  },
});
