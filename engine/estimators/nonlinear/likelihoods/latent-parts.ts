// One part of the units of a likelihood with normal effects, integrated by the kernels. Threads share the parts.
import { compiledKernels } from '../../../numerics/kernels/index.ts';
import { millsPolynomial } from '../../../numerics/distributions/mills-polynomial.ts';
import { AUXILIARY_KINDS, type LatentRows } from '../densities/latent.ts';

export interface Integration extends LatentRows {
  columns: Float64Array[];
  offset?: Float64Array;
  /** Where each unit's rows begin, and last their number. */
  starts: Int32Array;
  unitsAPart: number;
  parameters: number[];
  scale: number;
  /** An even number of nodes, and then the logarithms of their weights. */
  quadrature: number[];
  /** Where the search for each unit's mode starts. */
  modes: Float64Array;
}

/** Where the pieces of a part's numbers begin. The log likelihood comes first. */
export function layoutOf({
  parameters: { length: size },
  unitsAPart,
}: Pick<Integration, 'parameters' | 'unitsAPart'>): Record<'information' | 'modes' | 'scores' | 'width', number> {
  const modes = 1 + size * size;
  return { information: 1, modes, scores: modes + unitsAPart, width: modes + unitsAPart * (1 + size) };
}

/** For each node: six numbers that the kernels keep for a unit, and six for each of its rows. */
const KEPT_A_NODE = 6;

export function integrateUnits(input: Integration): (part: number) => Float64Array {
  const { columns, offset, kinds, limits, unitsAPart, parameters, quadrature } = input;
  const kernels = compiledKernels();
  if (!kernels) throw new Error('the kernels are not built');
  const layout = layoutOf(input);
  const points = quadrature.length / 2;
  const constants = [millsPolynomial().flatMap((coefficient) => [coefficient, coefficient]), quadrature, parameters];

  return (part) => {
    const starts = input.starts.subarray(part * unitsAPart, (part + 1) * unitsAPart + 1);
    const sizes = starts.subarray(1).map((end, unit) => end - starts[unit]);
    const [from, to] = [starts[0], starts[sizes.length]];
    const data = [...columns, offset, kinds, limits].map(
      (values) => values?.subarray(from, to) ?? new Float64Array(to - from),
    );
    const scratch = points * (parameters.length + KEPT_A_NODE * (1 + sizes.reduce((a, b) => Math.max(a, b))));
    const pieces = [...constants, sizes, ...data];
    const space = kernels.workspace(pieces.reduce((total, { length }) => total + length, scratch + layout.width));

    const results = space.subarray(scratch, scratch + layout.width).fill(0);
    results.set(input.modes.subarray(part * unitsAPart, (part + 1) * unitsAPart), layout.modes);
    let filled = scratch + layout.width;
    const [millsAt, nodesAt, parametersAt, sizesAt, columnsAt] = pieces.map((piece) => {
      space.set(piece, filled);
      return space.byteOffset + 8 * ((filled += piece.length) - piece.length);
    });
    const shape = [AUXILIARY_KINDS[input.auxiliary], columns.length, parameters.length, points, to - from];
    const { prepareIntegration, integrateUnits: integrate } = kernels.routines;
    prepareIntegration(Number(input.isNormal), ...shape, parametersAt, nodesAt, millsAt, columnsAt, space.byteOffset);
    const outputs = [layout.information, layout.scores, layout.modes].map((place) => results.byteOffset + 8 * place);
    results[0] = integrate(sizes.length, sizesAt, input.scale, ...outputs);
    return results;
  };
}
