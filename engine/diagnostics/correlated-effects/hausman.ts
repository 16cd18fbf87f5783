import { Refusal, type Remedy } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import type { Grouping } from '../../data/grouping.ts';
import { ESTIMATORS, isRegression, traitsOf } from '../../estimators/index.ts';
import { stataCommand } from '../../model/code/declaration.ts';
import { covarianceSchema, type CovarianceSpec } from '../../model/covariance/declaration.ts';
import { variancesOf } from '../../model/covariance/entries.ts';
import { indexEffects } from '../../model/design/effects.ts';
import { isInstrumented, outcomeOf, type FittedModel } from '../../model/fitting/fit.ts';
import { findMethod } from '../../model/declaring/method.ts';
import { formatStatistic, testPValue } from '../../model/results/number-formats.ts';
import { choice, flag, option } from '../../base/options.ts';
import { INTERCEPT } from '../../model/design/terms.ts';
import { chiSquareStatistic } from '../../model/inference/wald.ts';
import { sum } from '../../numerics/algebra/vectors.ts';
import { plmTest } from '../code.ts';
import { definePairTest, type Outcome } from '../declaration.ts';
import { ownRegression } from '../refits.ts';
import { SIGNIFICANCE } from '../result.ts';
import { augmentedInR, augmentedTest, smallSampleWording, UNCORRELATED_EFFECTS } from './augmented.ts';
import { contrast, type Pair, type Sigma } from './contrast.ts';
import { longRunHausman } from './long-run-hausman.ts';

const USE_REGRESSION: Remedy = { label: 'Use the regression form', set: { form: 'regression', sigma: null } };

const outcomeName = ({ fit }: FittedModel): string => outcomeOf(fit);

function requireSameOutcome([first, second]: Pair): void {
  if (outcomeName(first) === outcomeName(second)) return;
  const message = `"${first.name}" explains ${outcomeName(first)} and "${second.name}" explains ${outcomeName(second)}. Compare two models of the same outcome.`;
  throw new Refusal('unsuitable-model', message);
}

function mismatchWarnings(models: Pair): string[] {
  const [a, b] = models.map(({ fit }) => fit.design.sample.rows);
  const sameRows = a.length === b.length && a.every((row, i) => row === b[i]);
  return [
    ...(sameRows
      ? []
      : [
          `The two models use different samples (${counted(a.length, 'row')} and ${counted(b.length, 'row')}), which alone can set their estimates apart. Fit both to the same rows.`,
        ]),
    ...(models[0].options.weights === models[1].options.weights
      ? []
      : [
          'The two models have different weights, so neither need be the more precise and the test is unreliable. Give both the same weights.',
        ]),
  ];
}

/** The random-effects model of the pair and its grouping, or what keeps the regression form from applying. */
function regressionSubject(models: Pair): { random: FittedModel; grouping: Grouping } | string {
  const random = models.find((model) => isRegression(model, 'quasi-demeaning'));
  const other = models.find((model) => isRegression(model, 'within', 'between'));
  if (!random || !other) return 'compares a fixed-effects model with a random-effects model';
  if (models.some(({ fit }) => fit.design.endogenous.size > 0)) return 'does not take models with instruments';
  if (other.fit.design.weights) return 'does not take models with weights';
  if (random.options.serial === 'ar1') return 'does not take AR(1) errors';
  const { effects } = random.options;
  if ((effects !== 'unit' && effects !== 'time') || other.fit.form.effects.length > 1)
    return 'takes one-way effects only; periods can enter both formulas as a factor';
  const [{ name, grouping }] = indexEffects(random.fit.design.sample, effects);
  const matches = isRegression(other, 'within')
    ? other.fit.form.effects[0].name === name
    : other.options.effects === effects;
  return matches ? { random, grouping } : 'needs the same effects in both models';
}

function regressionForm(models: Pair, vcov: CovarianceSpec, smallSample: boolean): Outcome {
  const subject = regressionSubject(models);
  if (typeof subject === 'string') {
    const remedies = [{ label: 'Use the classical form', set: { form: 'classical', vcov: null, smallSample: null } }];
    throw new Refusal('unsuitable-model', `The regression form ${subject}. Use the classical form.`, {
      field: 'form',
      remedies,
    });
  }
  const { random, grouping } = subject;
  const outcome = augmentedTest(ownRegression(random), random.fit.design, grouping, { vcov, smallSample });
  const [a, b] = models.map(({ fit }) => fit.design.regressors.filter((x) => !x.intercept).map(({ name }) => name));
  const [own, other] = random === models[0] ? [a, b] : [b, a];
  const ignored = `The regression form uses the formula of "${random.name}", which lacks some regressors of the other model.`;
  return {
    ...outcome,
    warnings: [...(outcome.warnings ?? []), ...(other.every((name) => own.includes(name)) ? [] : [ignored])],
  };
}

function wording([first, second]: Pair): Pick<Outcome, 'hypothesis' | 'verdicts'> {
  if (isRegression(first, 'within') && isRegression(second, 'quasi-demeaning', 'between')) return UNCORRELATED_EFFECTS;
  return {
    hypothesis: `"${first.name}" and "${second.name}" estimate the same slopes.`,
    verdicts: {
      rejected: `The estimates differ by more than chance would explain. The test favours "${first.name}", if that is the one that assumes less.`,
      retained: `There is no evidence against "${second.name}", though that does not prove it right.`,
    },
  };
}

/** The estimator that assumes less comes first. Between two of a kind, the less precise does. */
function consistentFirst([first, second]: Pair): Pair {
  const rank = ({ estimator, fit }: FittedModel): number =>
    (findMethod('estimator', ESTIMATORS, estimator).assumptions ?? 0) - (isInstrumented(fit) ? 0.5 : 0);
  const imprecision = ({ fit }: FittedModel, other: FittedModel): number => {
    const variances = variancesOf(fit.covariance({ type: 'classical' }));
    const shared = new Set(other.fit.terms);
    return sum(fit.terms.map((term, j) => (term !== INTERCEPT && shared.has(term) ? Math.log(variances[j]) : 0)));
  };
  const isRanked = [first, second].every((model) => rank(model) > 0) && rank(first) !== rank(second);
  const isReversed = isRanked ? rank(first) > rank(second) : imprecision(first, second) < imprecision(second, first);
  return isReversed ? [second, first] : [first, second];
}

/** Hausman's (1978) d′(V₁ − V₂)⁻¹d, for the gap d between the two sets of estimates. */
function classicalForm(models: Pair, sigma: Sigma): Outcome {
  const [first, second] = models;
  const { statistic, eigenvalues, table } = contrast(models, sigma);
  const hasRegressionForm = typeof regressionSubject(models) !== 'string';
  const robust = models.find(({ vcov }) => vcov.type !== 'classical');
  const ifIndefinite = hasRegressionForm
    ? 'Use the regression form, which cannot fail in this way.'
    : 'A shared error variance ("sigma") may help; the regression form does not apply to these models.';
  const ifRobust = hasRegressionForm
    ? 'For a robust test, use the regression form.'
    : 'The robust regression form does not apply to these models.';
  const doubt =
    eigenvalues.some((value) => value < 0) &&
    `The difference of the covariances is not positive definite: in some direction "${second.name}" is less precise than "${first.name}", which the test rules out. The statistic is ${statistic < 0 ? 'negative, which is no evidence for either model' : 'unreliable'}. ${ifIndefinite}`;
  return {
    ...chiSquareStatistic(Math.max(0, statistic), eigenvalues.length),
    statistic,
    ...wording(models),
    doubt,
    warnings: robust
      ? [`The test uses classical covariances, not the standard errors of "${robust.name}". ${ifRobust}`]
      : [],
    remedies: hasRegressionForm && (doubt || robust) ? [USE_REGRESSION] : undefined,
    details: [table],
  };
}

/** The statistic is the one that was asked for, as other programs print it. The advice is that of the right order. */
function inWrongOrder(given: Pair, sigma: Sigma): Outcome {
  const [second, first] = given;
  const swapped = { own: 'own', efficient: 'consistent', consistent: 'efficient' } as const;
  const right = classicalForm([first, second], swapped[sigma]);
  const advice = Number(right.pValue) < SIGNIFICANCE ? right.verdicts.rejected : right.verdicts.retained;
  const figures = `${formatStatistic(right)} (p: ${testPValue(right)})`;
  return {
    ...classicalForm(given, sigma),
    hypothesis: right.hypothesis,
    doubt: `The models are in the wrong order, so the difference of their covariances is not positive definite. The consistent one, "${first.name}", comes first.`,
    despiteDoubt: right.doubt
      ? undefined
      : `Inconclusive in this order. With "${first.name}" first, ${figures}. ${advice}`,
    remedies: [{ label: 'Swap the models', set: { models: [first.name, second.name] } }, ...(right.remedies ?? [])],
  };
}

function testOfEffects(
  models: Pair,
  { form, sigma, vcov, smallSample }: { form: string; sigma: Sigma; vcov?: CovarianceSpec; smallSample: boolean },
): Outcome {
  const ordered = consistentFirst(models);
  if (form === 'regression') return regressionForm(ordered, vcov ?? ordered[0].vcov, smallSample);
  return (ordered[0] === models[0] ? classicalForm : inWrongOrder)(models, sigma);
}

export const hausman = definePairTest({
  id: 'hausman',
  label: 'Hausman test',
  group: 'Correlated effects',
  help: 'Compares a consistent estimator with one that is efficient if the effects are uncorrelated with the regressors.',
  citation: 'Hausman (1978); Arellano (1993)',
  roles: ['Consistent', 'Efficient'],
  automatic: {
    estimators: ['within', 'random'],
    when: { effects: ['unit'], absorb: 'absent', weights: 'absent', endogenous: 'absent' },
    options: { classical: { form: 'classical' }, robust: { form: 'regression' } },
  },
  options: {
    form: choice(
      { classical: 'Classical', regression: 'Regression' },
      { label: 'Form', help: 'The regression form is never negative, and is robust with clustered errors.' },
    ),
    sigma: choice(
      { own: 'Each model’s own', efficient: 'The efficient model’s', consistent: 'The consistent model’s' },
      {
        label: 'Error variance',
        help: 'One variance for both covariances usually keeps their difference positive definite.',
        when: { form: ['classical'] },
        advanced: true,
      },
    ),
    vcov: option(covarianceSchema.optional(), 'covariance', {
      label: 'Standard errors',
      help: 'Clustered errors keep the test valid under serial correlation and unequal variances.',
      whenAbsent: 'the consistent model’s',
      when: { form: ['regression'] },
    }),
    smallSample: flag({ ...smallSampleWording, when: { form: ['regression'] } }),
  },
  code: {
    r: (words) =>
      words.options.form === 'classical'
        ? words.options.sigma === 'own' && plmTest(words, 'phtest')
        : augmentedInR(words),
    stata: ({ models: [consistent, efficient], options: { form, sigma } }) =>
      form === 'classical'
        ? {
            lines: [
              stataCommand(
                `hausman ${consistent.handle} ${efficient.handle}`,
                sigma === 'efficient' && 'sigmamore',
                sigma === 'consistent' && 'sigmaless',
              ),
            ],
            caveats: [
              [consistent, efficient].some(({ vcov }) => vcov.type !== 'classical') &&
                'Stata needs both models fitted with classical errors.',
            ],
          }
        : {
            lines: [`estimates restore ${efficient.handle}`, 'xtoverid'],
            needs: ['xtoverid'],
            caveats: ['xtoverid takes the errors of the second model, with its own small-sample factor.'],
          },
  },
  run(models, options) {
    requireSameOutcome(models);
    const isLongRun = models.some(({ estimator }) => traitsOf(estimator).longRun === 'error-correction');
    const outcome = isLongRun ? longRunHausman(models, options.form, options.sigma) : testOfEffects(models, options);
    return { ...outcome, warnings: [...mismatchWarnings(models), ...(outcome.warnings ?? [])] };
  },
});
