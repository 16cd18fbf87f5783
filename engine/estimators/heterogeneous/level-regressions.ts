// One regression for each unit, or for each period.
import type { Said } from '../../base/notice.ts';
import { checkpoint } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { runStarts } from '../../data/grouping.ts';
import { subsample } from '../../data/sample.ts';
import { rowsWhere } from '../../data/table.ts';
import type { EffectSet } from '../../model/absorbing/absorber.ts';
import { transformDesign, type Design } from '../../model/design/design.ts';
import { indexEffects } from '../../model/design/effects.ts';
import type { Fit } from '../../model/fitting/fit.ts';
import { effectsOf } from '../../model/declaring/form.ts';
import { choice } from '../../base/options.ts';
import { refuseDegenerate, regress } from '../../model/fitting/regression.ts';
import type { Variable } from '../../model/design/terms.ts';
import { positionsByLevel, leftOutWarning, meanGroupOf } from '../../model/fitting/unit-regressions.ts';
import { leastSquares, type LeastSquares } from '../../numerics/algebra/least-squares.ts';
import { identity, sandwich, scaled, type Matrix } from '../../numerics/algebra/matrix.ts';
import { gather, sum } from '../../numerics/algebra/vectors.ts';

export const levelsOption = {
  effects: choice(
    { unit: 'Unit', time: 'Period' },
    { label: 'One for each', help: 'Who gets a regression of their own.' },
  ),
};

export interface LevelRegression extends LeastSquares {
  level: number;
  /** Positions in the design's sample. */
  rows: Int32Array;
  data: Design;
  df: number;
}

export interface LevelRegressions {
  design: Design;
  set: EffectSet;
  noun: 'unit' | 'period';
  regressors: Variable[];
  dropped: string[];
  /** Of the levels with more rows than regressors, and none collinear. */
  parts: LevelRegression[];
  /** Of the other levels that leave a residual. */
  deficient: LevelRegression[];
}

/** Names the regressors that no level can estimate, if they are why it has no regression of its own. */
function refuseCollinearEverywhere(all: LevelRegression[], regressors: Variable[], noun: string): void {
  const longEnough = all.filter(({ rows }) => rows.length > regressors.length);
  const lost = regressors.filter(({ source }, j) => source && longEnough.every(({ kept }) => !kept.includes(j)));
  if (longEnough.length === 0 || lost.length === 0) return;
  const message = `Within every ${noun}, ${listed(lost.map(({ name }) => name))} ${lost.length > 1 ? 'are' : 'is'} constant or collinear with other regressors, so no ${noun} has a regression of its own. Remove ${lost.length > 1 ? 'them' : 'it'}.`;
  throw new Refusal('no-variation', message, { field: 'formula' });
}

export function levelRegressions(design: Design, effects: 'unit' | 'time', fewest: number): LevelRegressions {
  const pooled = regress(design);
  refuseDegenerate(pooled);
  const { regressors, dropped } = pooled;
  const [set] = indexEffects(design.sample, effects);
  const isSorted = runStarts(set.grouping) !== undefined;
  // Without getters, which are slow to copy.
  const whole = transformDesign({ ...design, regressors }, (values) => values);
  const all = positionsByLevel(set.grouping)
    .map((rows, level) => {
      if (level % 256 === 0) checkpoint();
      const data = transformDesign(whole, (values) =>
        isSorted ? values.subarray(rows[0], rows[0] + rows.length) : gather(values, rows),
      );
      const solution = leastSquares(data.outcome.values, data.regressors);
      return Object.assign(solution, { level, rows, data, df: rows.length - solution.kept.length });
    })
    .filter(({ df }) => df > 0);
  const parts = all.filter(({ kept }) => kept.length === regressors.length);
  const noun = effects === 'unit' ? 'unit' : 'period';
  if (parts.length < fewest) {
    refuseCollinearEverywhere(all, regressors, noun);
    const message = `There are too few ${noun}s with a regression of their own: ${counted(parts.length, noun)}, where ${fewest} or more are needed. Each needs more than ${counted(regressors.length, noun === 'unit' ? 'period' : 'unit')}, and regressors that are not collinear within it. Use fewer regressors, or more data.`;
    throw new Refusal('too-few-rows', message, { field: 'formula' });
  }
  return {
    design,
    set,
    noun,
    regressors,
    dropped,
    parts,
    deficient: all.filter(({ kept }) => kept.length < regressors.length),
  };
}

export const classicalVariance = ({ root, rss, df }: LevelRegression): Matrix =>
  scaled(sandwich(root, identity(root.length)), rss / df);

export function omissionWarning({ set: { grouping }, noun }: LevelRegressions, used: LevelRegression[]): Said[] {
  const fitted = new Set(used.map(({ level }) => level));
  const omitted = Array.from(
    rowsWhere(grouping.count, (level) => !fitted.has(level)),
    grouping.nameOf,
  );
  return leftOutWarning(omitted, 'for too few rows or collinear regressors', noun);
}

/** What every estimator that is made of these regressions reports alike. */
export function sharedFit(
  all: LevelRegressions,
  used = all.parts,
  residualsOf = (part: LevelRegression) => part.residuals,
): Omit<Fit, 'terms' | 'estimates' | 'covariance'> {
  const { design, dropped, set, noun, regressors } = all;
  const residuals = new Float64Array(design.sample.size).fill(NaN);
  for (const part of used) residualsOf(part).forEach((residual, i) => (residuals[part.rows[i]] = residual));
  const positions = rowsWhere(residuals.length, (i) => !Number.isNaN(residuals[i]));
  const [sample, residual] = [subsample(design.sample, positions), gather(residuals, positions)];
  return {
    design,
    dropped,
    sample,
    nobs: sample.size,
    dfResidual: sum(used.map(({ df }) => df)),
    form: {
      effects: regressors.some(({ intercept }) => intercept) ? effectsOf([set], 'own-intercepts') : [],
      equation: { slopes: noun },
      leftOutFor: `of ${noun}s without a regression of their own`,
    },
    findings: { stats: { rss: sum(residual.map((value) => value * value)) }, warnings: omissionWarning(all, used) },
    decompose: () => ({ sample, outcome: gather(design.outcome.values, positions), residual }),
  };
}

export function meanOfParts({ parts }: LevelRegressions): ReturnType<typeof meanGroupOf> {
  return meanGroupOf(parts.map(({ coefficients }) => coefficients));
}
