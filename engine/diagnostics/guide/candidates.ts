// The models among which the guide chooses, all on the same rows.
import { reportProgress } from '../../base/progress.ts';
import { counted } from '../../base/wording.ts';
import { quoteName } from '../../data/expression/print.ts';
import { fitPooled } from '../../estimators/linear/pooled.ts';
import { withinRegression } from '../../estimators/linear/within.ts';
import { fitRandom } from '../../estimators/random/feasible-gls.ts';
import { buildDesign, type Design } from '../../model/design/design.ts';
import { indexEffects, type Effects } from '../../model/design/effects.ts';
import { amended, type Fit, type FittedModel } from '../../model/fitting/fit.ts';
import { effectsOf } from '../../model/declaring/form.ts';
import { fitFromRegression } from '../../model/fitting/regression-fit.ts';
import type { RecommendedModel } from './result.ts';
import type { Setting } from './setting.ts';
import { attempt, skipped, type Attempt } from './step.ts';

/** Bounds on a regression with an indicator for every period: its columns, its cells, and its rows times columns squared. */
const MOST_COLUMNS = 300;
const MOST_CELLS = 3e7;
const MOST_PRODUCTS = 1.2e9;

export interface Candidate extends FittedModel {
  spec: Pick<RecommendedModel, 'estimator' | 'formula' | 'effects'>;
}

export interface Candidates {
  pooled: Attempt<Candidate>;
  within: Attempt<Candidate>;
  random: Attempt<Candidate>;
}

function candidate({ data }: Setting, name: string, spec: Candidate['spec'], estimate: () => Fit): Attempt<Candidate> {
  reportProgress(`Fitting ${name.toLowerCase()}`);
  return attempt(() => {
    const fit = estimate();
    const { estimator, ...options } = spec;
    const vcov = { type: 'classical' };
    const method = estimator === 'random' && { method: 'swamy-arora' };
    return {
      name,
      estimator,
      options: { ...options, ...method },
      data,
      fit,
      vcov,
      covariance: fit.covariance(vcov),
      spec,
    };
  });
}

/** Unlike the estimator, this accepts effects that absorb every regressor: the residuals can still be tested. */
export function absorbing(setting: Setting, effects: Effects): Attempt<Candidate> {
  const { design, formula } = setting;
  const sets = indexEffects(design.sample, effects);
  return candidate(
    setting,
    effects === 'time' ? 'Pooled OLS' : 'Fixed effects',
    { estimator: 'within', formula, effects },
    () =>
      amended(fitFromRegression(design, withinRegression(design, sets)), {
        form: { effects: effectsOf(sets, 'absorbed') },
      }),
  );
}

function unabsorbed(setting: Setting, formula: string, design: Design): Omit<Candidates, 'within'> {
  return {
    pooled: candidate(setting, 'Pooled OLS', { estimator: 'pooled', formula }, () =>
      design === setting.design ? setting.pooled : fitPooled(design),
    ),
    random: candidate(setting, 'Random effects', { estimator: 'random', formula, effects: 'unit' }, () =>
      fitRandom(design),
    ),
  };
}

export function withoutTimeEffects(setting: Setting): Candidates {
  return { ...unabsorbed(setting, setting.formula, setting.design), within: absorbing(setting, 'unit') };
}

/** Pooled OLS and random effects take the periods as indicators, as long as that is affordable. */
export function withTimeEffects(setting: Setting, time: string, within: Attempt<Candidate>): Candidates {
  const { rows, periods } = setting.shape;
  const columns = setting.regressors.length + periods;
  const formula = `${setting.formula} + factor(${quoteName(time)})`;
  const { value: design, problem } =
    columns > MOST_COLUMNS || rows * columns > MOST_CELLS || rows * columns ** 2 > MOST_PRODUCTS
      ? skipped(
          `Random effects with indicators for ${counted(periods, 'period')} would take too long on ${counted(rows, 'row')}. With so many periods they come close to fixed effects anyway.`,
        )
      : attempt(() => buildDesign(setting.data, { formula }));
  return problem
    ? { pooled: absorbing(setting, 'time'), within, random: { problem } }
    : { ...unabsorbed(setting, formula, design), within };
}
