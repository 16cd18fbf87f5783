import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { counted, listed } from '../../base/wording.ts';
import { rowsByLevel } from '../../data/grouping.ts';
import { subsample } from '../../data/sample.ts';
import { rowsWhere } from '../../data/table.ts';
import type { EffectSet } from '../../model/absorbing/absorber.ts';
import { buildDesign, transformDesign, type Design } from '../../model/design.ts';
import { indexEffects } from '../../model/effects.ts';
import { defineEstimator, type Fit } from '../../model/fit.ts';
import { choice } from '../../model/options.ts';
import { refuseDegenerate, regress } from '../../model/regression.ts';
import { formulaOption } from '../../model/shared-options.ts';
import { leastSquares, type LeastSquares } from '../../numerics/least-squares.ts';
import { inner, zeros, type Matrix } from '../../numerics/matrix.ts';
import { gather, range, sum } from '../../numerics/vectors.ts';
import { rCall, rFormula, rIndex, stataCommand, stataVariables } from '../../model/code/declaration.ts';
import { PLM_EFFECTS } from '../../model/code/linear-r.ts';

interface LevelRegression extends LeastSquares {
  level: number;
  rows: Int32Array;
  df: number;
}

/** The regressions of the levels that have more rows than regressors, and none collinear. */
function levelRegressions(design: Design, { grouping }: EffectSet): LevelRegression[] {
  const { starts, rows: sorted } = rowsByLevel(grouping);
  const { length } = design.regressors;
  return Array.from({ length: grouping.count }, (_, level) => {
    const rows = sorted.subarray(starts[level], starts[level + 1]);
    if (rows.length <= length) return [];
    const { outcome, regressors } = transformDesign(design, (values) => gather(values, rows));
    const solution = leastSquares(outcome.values, regressors);
    return solution.kept.length < length ? [] : [{ ...solution, level, rows, df: rows.length - length }];
  }).flat();
}

function blockVariance(parts: LevelRegression[], width: number): Matrix {
  const variance = zeros(parts.length * width);
  parts.forEach(({ root, rss, df }, block) =>
    root.forEach((a, i) =>
      root.forEach((b, j) => (variance[block * width + i][block * width + j] = (inner(a, b) * rss) / df)),
    ),
  );
  return variance;
}

function fitSeparate(design: Design, set: EffectSet, noun: string): Fit {
  const pooled = regress(design);
  refuseDegenerate(pooled);
  const { regressors, dropped } = pooled;
  const { grouping, name } = set;
  enforceLimit(
    'coefficients',
    grouping.count * regressors.length,
    'The model',
    `Filter the ${noun}s, or use fewer regressors.`,
  );
  const parts = levelRegressions({ ...design, regressors }, set);
  if (parts.length === 0) {
    const message = `No ${noun} has a regression of its own: each has too few ${noun === 'unit' ? 'periods' : 'units'}, or regressors that are collinear within it. Use fewer regressors.`;
    throw new Refusal('too-few-rows', message, { field: 'formula' });
  }
  const residuals = new Float64Array(design.sample.size).fill(NaN);
  for (const part of parts) part.rows.forEach((row, i) => (residuals[row] = part.residuals[i]));
  const used = rowsWhere(residuals.length, (i) => !Number.isNaN(residuals[i]));
  const sample = subsample(design.sample, used);
  const fitted = new Set(parts.map(({ level }) => level));
  const omitted = Array.from(
    rowsWhere(grouping.count, (level) => !fitted.has(level)),
    grouping.nameOf,
  );
  const dfs = parts.map(({ df }) => df);
  const { min: fewest, max: most } = range(dfs);
  return {
    design,
    terms: parts.flatMap(({ level }) =>
      regressors.map((regressor) => `${name}=${grouping.nameOf(level)}:${regressor.name}`),
    ),
    estimates: parts.flatMap(({ coefficients }) => coefficients),
    dropped,
    sample,
    nobs: sample.size,
    // A fit has one t distribution, so it is that of the shortest regression.
    dfResidual: fewest,
    reference: 't',
    variance: blockVariance(parts, regressors.length),
    effects: [],
    stats: { rss: sum(parts.map(({ rss }) => rss)), dfResidual: sum(dfs) },
    warnings:
      omitted.length > 0
        ? [`${counted(omitted.length, noun)} left out, for too few rows or collinear regressors: ${listed(omitted)}.`]
        : [],
    notes:
      fewest < most
        ? [`Tests and intervals use t(${fewest}), as in the shortest regression, so they are cautious for the others.`]
        : [],
    decompose: () => ({ sample, outcome: gather(design.outcome.values, used), residual: gather(residuals, used) }),
  };
}

export const separate = defineEstimator({
  id: 'separate',
  label: 'Separate regressions',
  abbreviation: 'Separate',
  aliases: 'statsby pvcm',
  group: 'Heterogeneous slopes',
  help: 'Least squares for each unit or period on its own, so that every coefficient may differ.',
  covariances: ['classical'],
  options: {
    ...formulaOption,
    effects: choice(
      { unit: 'Unit', time: 'Period' },
      { label: 'One for each', help: 'Who gets a regression of their own.' },
    ),
  },
  code: {
    r: (model) => ({
      lines: [
        `${model.handle} <- ${rCall('pvcm', rFormula(model), model.rows, rIndex(model), 'model = "within"', `effect = "${PLM_EFFECTS[String(model.options.effects)]}"`)}`,
        `coef(${model.handle})`,
      ],
      needs: ['plm'],
    }),
    stata: (model) => ({
      lines: [
        `bysort ${model.options.effects === 'unit' ? model.unit : model.time}: ${stataCommand(`regress ${stataVariables(model)}`, !model.intercept && 'noconstant')}`,
        `sort ${model.unit} ${model.time}`,
      ],
    }),
  },
  fit(data, options) {
    const design = buildDesign(data, options);
    const [set] = indexEffects(design.sample, options.effects);
    return fitSeparate(design, set, options.effects === 'unit' ? 'unit' : 'period');
  },
});
