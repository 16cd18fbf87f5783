// The weights of synthetic difference-in-differences and of synthetic control (Arkhangelsky et al. 2021), and their gaps.
import { simplexWeights } from '../../../numerics/optimisation/simplex-weights.ts';
import { sumOfSquares, mean, dot, combine, difference } from '../../../numerics/algebra/vectors.ts';
import type { Block } from './block.ts';
import type { SyntheticOptions } from './options.ts';

export interface Synthesis {
  /** ω, for the controls, and λ, for the periods before the treatment. */
  unitWeights: Float64Array;
  timeWeights: Float64Array;
  /** By period: the treated units' mean, and its gap from the weighted controls. */
  observed: Float64Array;
  gaps: Float64Array;
  effect: number;
  /** Root mean squares of the gaps. */
  rmspeBefore: number;
  rmspeAfter: number;
}

/** Times σ, the penalty that only chooses among equally good weights. */
const TIE_BREAK = 1e-6;

/** Helmert's contrasts have the length of the centred values, and lack the direction that centring leaves empty. */
function withoutLevel(values: Float64Array): Float64Array {
  let total = 0;
  return values.subarray(1).map((value, j) => {
    total += values[j] - values[0];
    return (total - (j + 1) * (value - values[0])) / Math.sqrt((j + 1) * (j + 2));
  });
}

const rootMeanSquare = (values: Float64Array): number => Math.sqrt(sumOfSquares(values) / values.length);

/** The mean from the treatment on, less the λ-weighted mean before it. */
export function changeOf(path: Float64Array, timeWeights: Float64Array): number {
  return mean(path.subarray(timeWeights.length)) - dot(timeWeights, path);
}

function timeWeightsOf(donors: Float64Array[], { before, noise }: Block): Float64Array {
  const later = donors.map((path) => mean(path.subarray(before)));
  const columns = Array.from({ length: before }, (_, t) =>
    withoutLevel(new Float64Array(donors.length).map((_, j) => donors[j][t] - later[j])),
  );
  return simplexWeights(columns, donors.length * (TIE_BREAK * noise) ** 2);
}

export function synthesise(block: Block, method: SyntheticOptions['method']): Synthesis {
  const { paths, treated, controls, before, noise } = block;
  const periods = paths[0].length;
  const donors = controls.map((unit) => paths[unit]);
  const observed = combine(
    treated.map((unit) => paths[unit]),
    treated.map(() => 1 / treated.length),
    periods,
  );
  const distances = donors.map((path) => difference(path, observed));
  const earlier = distances.map((distance) => distance.subarray(0, before));
  const isDifferenced = method === 'differences';
  const zeta = noise * (isDifferenced ? (treated.length * (periods - before)) ** 0.25 : TIE_BREAK);
  const unitWeights = simplexWeights(isDifferenced ? earlier.map(withoutLevel) : earlier, before * zeta ** 2);
  const timeWeights = isDifferenced ? timeWeightsOf(donors, block) : new Float64Array(before);
  const excess = combine(distances, [...unitWeights], periods);
  const level = dot(timeWeights, excess);
  const gaps = excess.map((value) => level - value);
  return {
    unitWeights,
    timeWeights,
    observed,
    gaps,
    effect: mean(gaps.subarray(before)),
    rmspeBefore: rootMeanSquare(gaps.subarray(0, before)),
    rmspeAfter: rootMeanSquare(gaps.subarray(before)),
  };
}
