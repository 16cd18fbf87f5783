import { choice, optionalChoice } from '../../model/options.ts';
import { chiSquareStatistic } from '../../model/wald.ts';
import { dot } from '../../numerics/vectors.ts';
import { defineTest } from '../declaration.ts';
import { scoreOf, scoreWording } from '../effects/scores.ts';
import { normalStatistic } from '../normal-statistic.ts';
import { linearModels, lostEffectsWarning, noInterceptWarning, pooledRefit } from '../refits.ts';
import { NO_SERIAL_CORRELATION, requireThreeRows, residualPairs } from './pairs.ts';
import { plmTestAs, afterXtreg } from '../code.ts';

const MARGINAL = {
  hypothesis: 'The errors are not serially correlated, given that there are no unit effects.',
  verdicts: {
    ...NO_SERIAL_CORRELATION.verdicts,
    rejected:
      'Consecutive errors are correlated, which unit effects would also cause. Test for each, allowing for the other.',
  },
};

const JOINT = {
  hypothesis: 'There are neither unit effects nor serial correlation.',
  verdicts: {
    rejected: 'There are unit effects, serial correlation or both. Test for each, allowing for the other.',
    retained: 'There is no evidence of unit effects or of serial correlation, so pooled OLS will do.',
  },
};

export const beraSosaEscuderoYoon = defineTest({
  id: 'bera-sosa-escudero-yoon',
  label: 'Bera, Sosa-Escudero and Yoon test',
  group: 'Serial correlation',
  help: 'Score tests on pooled residuals that tell serial correlation from random effects, as long as the other is mild.',
  citation: 'Bera, Sosa-Escudero and Yoon (2001); Baltagi and Li (1991)',
  ...linearModels,
  options: {
    against: choice(
      {
        serial: 'Serial correlation, allowing for effects',
        effects: 'Effects, allowing for serial correlation',
        joint: 'Either',
        'serial-marginal': 'Serial correlation, assuming no effects',
      },
      { label: 'Test for', help: 'The departure that the test looks for.' },
    ),
    convention: optionalChoice(
      { plm: 'As R’s plm' },
      {
        label: 'Convention',
        help: 'plm’s divisor rejects too often in short panels.',
        whenAbsent: 'as published',
        advanced: true,
      },
    ),
  },
  code: {
    r(words) {
      const test = { serial: 'ar', effects: 're', joint: 'j' }[String(words.options.against)];
      return (
        test !== undefined &&
        plmTestAs(
          words,
          'pooling',
          'pbsytest',
          [`test = "${test}"`],
          !words.options.convention && 'plm gives these numbers only with the convention "plm".',
        )
      );
    },
    stata: (words) => ({
      ...afterXtreg(words, 're', 'xttest1'),
      caveats: ['xttest1 is in package sg164_1 of the Stata Technical Bulletin.'],
    }),
  },
  run(model, { against, convention }) {
    const regression = pooledRefit(model);
    const { nobs, rss, data } = regression;
    const { earlier, later } = residualPairs(regression);
    const warnings = [...noInterceptWarning(model), ...lostEffectsWarning(model)];
    const lagged = dot(earlier, later) / (convention ? dot(later, later) : rss);
    const marginal = (nobs * lagged) ** 2 / later.length;
    if (against === 'serial-marginal') return { ...chiSquareStatistic(marginal, 1), ...MARGINAL, warnings };

    const { excess, pairs } = scoreOf(regression, data.sample.units);
    const distant = pairs - 2 * later.length;
    if (distant === 0) requireThreeRows(data.sample);
    const effects = (nobs * (excess - 2 * lagged)) / Math.sqrt(2 * distant);
    if (against === 'effects')
      return { ...normalStatistic(effects, 'upper'), ...scoreWording(model, 'unit'), warnings };
    if (against === 'joint') return { ...chiSquareStatistic(effects ** 2 + marginal, 2), ...JOINT, warnings };
    const serial = ((nobs * (lagged - (later.length * excess) / pairs)) ** 2 * pairs) / (later.length * distant);
    return { ...chiSquareStatistic(serial, 1), ...NO_SERIAL_CORRELATION, warnings };
  },
});
