// CIPS on a model's residuals. Fitting makes residuals look stationary, so the null distribution is simulated.
import { enforceLimit } from '../../base/limits.ts';
import { reportProgress, withoutProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { printFormula, parseFormula } from '../../data/expression/formula.ts';
import { quoteName } from '../../data/expression/print.ts';
import { numberColumn } from '../../data/expression/values.ts';
import type { Sample } from '../../data/sample.ts';
import { ESTIMATORS } from '../../estimators/index.ts';
import { originsOf, laggedOutcomes } from '../../model/exogeneity.ts';
import { type FittedModel, type Fit, isInstrumented } from '../../model/fit.ts';
import { choice, findMethod, integer, type OptionsOf } from '../../model/options.ts';
import type { Variable } from '../../model/terms.ts';
import { Random } from '../../numerics/random.ts';
import { defineTest, type Outcome } from '../declaration.ts';
import { cipsOptions, CRITICAL_VALUES, testCips } from './cips.ts';
import { GROUP } from './dickey-fuller.ts';

const SEED = 1;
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

function testResiduals({ name, fit }: Pick<FittedModel, 'name' | 'fit'>, chosen: Options): Outcome {
  const parts = fit.decompose?.();
  if (!parts) throw new Refusal('unsuitable-model', `"${name}" has no residuals to test. Choose another model.`);
  return testCips({ sample: parts.sample, values: parts.residual }, chosen);
}

/** A standard normal random walk for each unit. It goes on through gaps. */
function randomWalks({ size, units, periods }: Sample, random: Random): Float64Array {
  const place = (i: number): number => periods.positions[periods.codes[i]];
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const continues = i > 0 && units.codes[i] === units.codes[i - 1];
    values[i] = continues ? values[i - 1] + Math.sqrt(place(i) - place(i - 1)) * random.normal() : random.normal();
  }
  return values;
}

/** The same model, with walks for the outcome and the regressors. Indicators and functions of time alone stay as they are. */
function refitToWalks({ estimator, options: own, data, fit }: FittedModel, random: Random): Fit {
  const { dataset, sample, regressors } = fit.design;
  const isDeterministic = ({ source, madeFrom }: Variable): boolean =>
    source?.factors.length === source?.parts.length ||
    originsOf(dataset, madeFrom).every(({ column }) => column === sample.panel.timeName);
  const written = regressors.filter(({ source, name }) => source && !fit.dropped.includes(name));
  const drawn = [
    randomWalks(sample, random),
    ...written.map((x) => (isDeterministic(x) ? x.values : randomWalks(sample, random))),
  ];
  const columns = new Map(
    drawn.map((values, j) => {
      const byRow = new Float64Array(dataset.whole.size).fill(NaN);
      sample.rows.forEach((row, i) => (byRow[row] = values[i]));
      return [`(simulated ${j})`, numberColumn(byRow)];
    }),
  );
  const [outcome, ...terms] = [...columns.keys()].map(quoteName);
  const formula = printFormula(outcome, terms, parseFormula(String(own.formula)).intercept);
  return findMethod('estimator', ESTIMATORS, estimator).fit(
    { ...data, dataset: dataset.withColumns(columns) },
    { ...own, formula },
  );
}

/** The statistic between unrelated series, in ascending order. */
export function nullDistribution(model: FittedModel, chosen: Options): Float64Array {
  const { replications } = chosen;
  if (isInstrumented(model.fit))
    throw new Refusal(
      'unsuitable-model',
      'Critical values are not simulated for instrumented models. Test one without instruments.',
    );
  enforceLimit('simulatedRows', replications * model.fit.nobs, 'The simulation', 'Use fewer draws.');
  return Float64Array.from({ length: replications }, (_, draw) => {
    reportProgress('Simulating unrelated series', draw / replications);
    const fit = withoutProgress(() => refitToWalks(model, new Random(SEED, draw)));
    return testResiduals({ name: model.name, fit }, chosen).statistic;
  }).sort();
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
  group: GROUP,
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
