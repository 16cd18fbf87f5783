// Unbiased variance components on any panel: quadratic forms of preliminary residuals are set equal to their
// expectations (Croissant and Millo 2019, 3.1.3). Each form is a projection, held as a function.
import { Refusal } from '../../base/refusal.ts';
import { groupMeans, groupSums } from '../../data/group-means.ts';
import { cross, singleGroup, type Grouping } from '../../data/grouping.ts';
import type { Absorber } from '../../model/absorbing/absorber.ts';
import { transformDesign, type Design } from '../../model/design/design.ts';
import { asPredictor, leastSquares } from '../../numerics/algebra/least-squares.ts';
import { inner, trace, transpose, type Matrix } from '../../numerics/algebra/matrix.ts';
import { combine, crossProduct, difference, gather, sum, sumOfSquares } from '../../numerics/algebra/vectors.ts';

export type MomentMethod = 'swamy-arora' | 'wallace-hussain' | 'amemiya';

interface Form {
  apply: (values: Float64Array) => Float64Array;
  /** tr(AS) for the idiosyncratic component and then for each effect. */
  traces: number[];
}

interface Preliminary {
  residuals: Float64Array;
  /** The regressors, rotated so that their images under the regression's own projection, `basis`, are orthonormal. */
  rotated: Float64Array[];
  basis: Float64Array[];
}

function meansForm(grouping: Grouping, effects: Grouping[]): Form {
  const traces = effects.map((other) => {
    const cells = cross(grouping, other);
    return sum(Float64Array.from(cells.codes, (cell, row) => cells.sizes[cell] / grouping.sizes[grouping.codes[row]]));
  });
  return {
    apply: (values) => gather(groupMeans(values, grouping), grouping.codes),
    traces: [grouping.count, ...traces],
  };
}

function less(a: Form, b: Form): Form {
  return {
    apply: (values) => difference(a.apply(values), b.apply(values)),
    traces: a.traces.map((value, j) => value - b.traces[j]),
  };
}

function preliminary(design: Design, project: Form['apply']): Preliminary {
  const projected = transformDesign(design, project);
  const { kept, coefficients, root, basis } = leastSquares(projected.outcome.values, projected.regressors);
  const columns = kept.map((j) => design.regressors[j].values);
  const { size } = design.sample;
  return {
    residuals: difference(design.outcome.values, combine(columns, coefficients, size)),
    rotated: transpose(root).map((weights) => combine(columns, weights, size)),
    basis: basis(),
  };
}

/** The coefficient of each component in the expectation of u'Au. */
function expectation(form: Form, { rotated, basis }: Preliminary, effects: Grouping[]): number[] {
  const images = rotated.map(form.apply);
  const squares = crossProduct(images);
  return [undefined, ...effects].map((grouping, j) => {
    const [left, right] = [basis, images].map((columns) =>
      grouping ? columns.map((column) => groupSums(column, grouping)) : columns,
    );
    const spread = crossProduct(left);
    return form.traces[j] - 2 * trace(crossProduct(left, right)) + inner(squares.flat(), spread.flat());
  });
}

function solve(matrix: Matrix, right: number[]): number[] {
  // Each equation is scaled to its largest coefficient, which for the first is about the number of rows.
  const scales = matrix.map((row) => Math.max(1, ...row.map(Math.abs)));
  const columns = transpose(matrix).map((column) => ({
    ...asPredictor(Float64Array.from(column, (value, i) => value / scales[i])),
    noise: 1e-9,
  }));
  const { kept, coefficients } = leastSquares(
    Float64Array.from(right, (value, i) => value / scales[i]),
    columns,
  );
  if (kept.length === right.length) return coefficients;
  const message =
    'There are too few units, periods or groups to estimate the variance of their effects with these regressors. Use fixed effects or fewer regressors.';
  throw new Refusal('too-few-units', message);
}

export interface MomentProblem {
  method: MomentMethod;
  /** For nested effects, the units and then their groups. */
  effects: Grouping[];
  nested: boolean;
  within: Absorber;
  /** Uses the simple divisors of a balanced panel in place of the expectations. */
  plain: boolean;
}

/** The idiosyncratic variance, and then that of each effect. */
export function momentComponents(design: Design, { method, effects, nested, within, plain }: MomentProblem): number[] {
  const { size } = design.sample;
  const withinForm: Form = {
    apply: (values) => within.residualise(values),
    traces: [size - within.parameters, ...effects.map(() => 0)],
  };
  const means = effects.map((grouping) => meansForm(grouping, effects));
  const overall = meansForm(singleGroup(size), effects);
  const centred = (form: Form): Form => (method === 'amemiya' ? less(form, overall) : form);
  const forms = [withinForm, ...(nested ? [less(means[0], means[1]), centred(means[1])] : means.map(centred))];
  const common =
    method === 'swamy-arora'
      ? undefined
      : preliminary(design, method === 'amemiya' ? withinForm.apply : (values) => values);
  const equations = forms.map((form) => {
    const step = common ?? preliminary(design, form.apply);
    return {
      quadratic: sumOfSquares(form.apply(step.residuals)),
      coefficients: plain && common ? [] : expectation(form, step, effects),
    };
  });
  const quadratics = equations.map(({ quadratic }) => quadratic);
  if (!plain || !common)
    return solve(
      equations.map(({ coefficients }) => coefficients),
      quadratics,
    );
  const idiosyncratic = quadratics[0] / withinForm.traces[0];
  return [
    idiosyncratic,
    ...effects.map(({ count }, g) => ((quadratics[g + 1] / count - idiosyncratic) * count) / size),
  ];
}
