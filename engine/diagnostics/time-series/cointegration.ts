// CIPS on a model's residuals. Fitting makes residuals look stationary, so the null distribution is simulated.
import { isDeepStrictEqual } from 'node:util';
import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { laggedOutcomes } from '../../model/instruments/exogeneity.ts';
import { isInstrumented, type FittedModel } from '../../model/fitting/fit.ts';
import { choice, integer, type OptionsOf } from '../../base/options.ts';
import { shareOut } from '../../runtime/sharing.ts';
import { defineTest, type Outcome } from '../declaration.ts';
import { cipsOptions, CRITICAL_VALUES } from './cips.ts';
import { drawResidualStatistics, testResiduals, walksInput, type WalksInput } from './unrelated-walks.ts';

const FOR_OBSERVED_SERIES =
  'The table’s critical values are those for an observed series, so on estimated residuals the test rejects far too often. Use the simulated ones.';
const WITH_LAGGED_OUTCOME =
  'With a lagged outcome the residuals are stationary whether or not the variables are cointegrated. Test the model without it.';

const options = {
  ...cipsOptions,
  deterministic: choice(
    { none: 'None', intercept: 'Intercept', trend: 'Trend' },
    { label: 'Deterministic terms', help: 'What each unit’s regression has besides the residuals.' },
  ),
  critical: choice(
    { simulated: 'Simulated', table: 'Pesaran’s table' },
    {
      label: 'Critical values',
      help: 'Simulated ones refit the model to unrelated random walks. The table is for observed series, as plm uses it.',
      advanced: true,
    },
  ),
  replications: integer(1000, 99, {
    label: 'Draws',
    help: 'Of the random walks.',
    advanced: true,
    when: { critical: ['simulated'] },
  }),
};

type Options = OptionsOf<typeof options>;

/** The draws depend on the model's shape and not on its data, so the latest often serve again. */
let latest: { input: WalksInput; draws: Float64Array } | undefined;

/** The statistic between unrelated series, in ascending order. */
export function nullDistribution(model: FittedModel, chosen: Options): Float64Array {
  const { replications } = chosen;
  if (isInstrumented(model.fit))
    throw new Refusal(
      'unsuitable-model',
      'Critical values are not simulated for instrumented models. Test one without instruments.',
    );
  enforceLimit('simulatedRows', replications * model.fit.nobs, 'The simulation', 'Use fewer draws.');
  const input = walksInput(model, chosen);
  if (latest?.draws.length !== replications || !isDeepStrictEqual(latest.input, input)) {
    const job = { task: 'drawResidualStatistics', maker: drawResidualStatistics, input } as const;
    latest = {
      input,
      draws: shareOut({ ...job, parts: replications, width: 1, stage: 'Simulating unrelated series' }).sort(),
    };
  }
  return latest.draws;
}

function againstDraws({ statistic, stats }: Outcome, draws: Float64Array): Partial<Outcome> {
  const [critical1, critical5, critical10] = [0.01, 0.05, 0.1].map(
    (level) => draws[Math.ceil(level * draws.length) - 1],
  );
  return {
    pValue: draws.filter((draw) => draw <= statistic).length / draws.length,
    pValueBound: undefined,
    stats: { nUnits: stats?.nUnits, nobs: stats?.nobs, critical1, critical5, critical10, replications: draws.length },
  };
}

export const cointegration = defineTest({
  id: 'cointegration',
  label: 'Cointegration (CIPS on residuals)',
  group: 'Cointegration',
  help: 'Tests a model’s residuals for unit roots; without any, its variables are cointegrated.',
  citation: 'Holly, Pesaran and Yamagata (2010)',
  estimators: ['cce', 'mean-group', 'separate', 'within', 'pooled'],
  statistics: CRITICAL_VALUES,
  options,
  run(model, chosen) {
    const outcome = testResiduals(model, chosen);
    const isSimulated = chosen.critical === 'simulated';
    const isDynamic = laggedOutcomes(model.fit.design).length > 0;
    return {
      ...outcome,
      ...(isSimulated && againstDraws(outcome, nullDistribution(model, chosen))),
      hypothesis: 'The residuals have unit roots: there is no cointegration.',
      verdicts: {
        rejected: 'The test favours cointegration, at least for some units.',
        retained: 'There is no evidence of cointegration, so the relation may be spurious.',
      },
      doubt: isSimulated ? isDynamic && WITH_LAGGED_OUTCOME : FOR_OBSERVED_SERIES,
      remedies: isSimulated ? undefined : [{ label: 'Simulate the critical values', set: { critical: 'simulated' } }],
    };
  },
});
