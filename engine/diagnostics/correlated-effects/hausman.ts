import { Refusal, type Remedy } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import type { Grouping } from '../../data/grouping.ts';
import { covarianceSchema, type CovarianceSpec } from '../../model/covariance/declaration.ts';
import { indexEffects } from '../../model/effects.ts';
import { outcomeOf, type FittedModel } from '../../model/fit.ts';
import { choice, option } from '../../model/options.ts';
import { chiSquareStatistic } from '../../model/wald.ts';
import { definePairTest, type Outcome } from '../declaration.ts';
import { ownRegression } from '../refits.ts';
import { augmentedInR, augmentedTest, UNCORRELATED_EFFECTS } from './augmented.ts';
import { contrast, type Pair, type Sigma } from './contrast.ts';
import { stataCommand } from '../../model/code/declaration.ts';
import { plmTest } from '../code.ts';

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
  const random = models.find(({ estimator }) => estimator === 'random');
  const other = models.find(({ estimator }) => estimator === 'within' || estimator === 'between');
  if (!random || !other) return 'compares a fixed-effects model with a random-effects model';
  if (models.some(({ fit }) => fit.design.endogenous.size > 0)) return 'does not take models with instruments';
  if (other.fit.design.weights) return 'does not take models with weights';
  if (random.options.serial === 'ar1') return 'does not take AR(1) errors';
  const { effects } = random.options;
  if ((effects !== 'unit' && effects !== 'time') || other.fit.form.effects.length > 1)
    return 'takes one-way effects only; periods can enter both formulas as a factor';
  const [{ name, grouping }] = indexEffects(random.fit.design.sample, effects);
  const matches =
    other.estimator === 'within' ? other.fit.form.effects[0].name === name : other.options.effects === effects;
  return matches ? { random, grouping } : 'needs the same effects in both models';
}

function regressionForm(models: Pair, vcov: CovarianceSpec): Outcome {
  const subject = regressionSubject(models);
  if (typeof subject === 'string') {
    const remedies = [{ label: 'Use the classical form', set: { form: 'classical', vcov: null } }];
    throw new Refusal('unsuitable-model', `The regression form ${subject}. Use the classical form.`, {
      field: 'form',
      remedies,
    });
  }
  const { random, grouping } = subject;
  const outcome = augmentedTest(ownRegression(random), random.fit.design, grouping, { vcov });
  const [a, b] = models.map(({ fit }) => fit.design.regressors.filter((x) => !x.intercept).map(({ name }) => name));
  const [own, other] = random === models[0] ? [a, b] : [b, a];
  const ignored = `The regression form uses the formula of "${random.name}", which lacks some regressors of the other model.`;
  return {
    ...outcome,
    warnings: [...(outcome.warnings ?? []), ...(other.every((name) => own.includes(name)) ? [] : [ignored])],
  };
}

function wording([first, second]: Pair): Pick<Outcome, 'hypothesis' | 'verdicts'> {
  if (first.estimator === 'within' && ['random', 'between'].includes(second.estimator)) return UNCORRELATED_EFFECTS;
  return {
    hypothesis: `"${first.name}" and "${second.name}" estimate the same slopes.`,
    verdicts: {
      rejected: `The estimates differ by more than chance. Prefer "${first.name}", if it is the one that assumes less.`,
      retained: `There is no evidence against "${second.name}", though that does not prove it right.`,
    },
  };
}

function seemReversed([first, second]: Pair, eigenvalues: number[]): boolean {
  const [firstFixed, secondFixed] = [first, second].map(({ fit }) =>
    fit.form.effects.some(({ kind }) => kind === 'fixed'),
  );
  if (firstFixed === secondFixed) return eigenvalues.every((value) => value < 0);
  return secondFixed && !['between', 'first-difference'].includes(first.estimator);
}

function classicalForm(models: Pair, sigma: Sigma): Outcome {
  const [first, second] = models;
  const { statistic, eigenvalues, table } = contrast(models, sigma);
  const hasRegressionForm = typeof regressionSubject(models) !== 'string';
  const indefinite = eigenvalues.some((value) => value < 0);
  const robust = models.find(({ vcov }) => vcov.type !== 'classical');
  const warnings: string[] = [];
  const remedies: Remedy[] = [];
  if (seemReversed(models, eigenvalues)) {
    warnings.push(
      `The models seem to be in the wrong order: the consistent one, here probably "${second.name}", comes first.`,
    );
    remedies.push({ label: 'Swap the models', set: { models: [second.name, first.name] } });
  }
  if (indefinite) {
    const way = hasRegressionForm
      ? 'Use the regression form, which cannot fail in this way.'
      : 'A shared error variance ("sigma") may help; the regression form does not apply to these models.';
    warnings.push(
      `The difference of the covariances is not positive definite: in some direction "${second.name}" is less precise than "${first.name}", which the test rules out. The statistic is unreliable and may be negative. ${way}`,
    );
  }
  if (robust) {
    const way = hasRegressionForm
      ? 'For a robust test, use the regression form.'
      : 'The robust regression form does not apply to these models.';
    warnings.push(`The test uses classical covariances, not the standard errors of "${robust.name}". ${way}`);
  }
  if (hasRegressionForm && (indefinite || robust)) remedies.push(USE_REGRESSION);
  const { hypothesis, verdicts } = wording(models);
  return {
    ...chiSquareStatistic(Math.max(0, statistic), eigenvalues.length),
    statistic,
    hypothesis,
    verdicts:
      statistic < 0 ? { ...verdicts, retained: 'But a negative statistic is no evidence for either model.' } : verdicts,
    warnings,
    remedies: remedies.length > 0 ? remedies : undefined,
    details: [table],
  };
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
      whenAbsent: 'the first model’s',
      when: { form: ['regression'] },
    }),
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
  run(models, { form, sigma, vcov = models[0].vcov }) {
    requireSameOutcome(models);
    const outcome = form === 'regression' ? regressionForm(models, vcov) : classicalForm(models, sigma);
    return { ...outcome, warnings: [...mismatchWarnings(models), ...(outcome.warnings ?? [])] };
  },
});
