// Beck and Katz's errors. "Members" are the units and "occasions" the periods, or the other way round.
import { enforceLimit } from '../../base/limits.ts';
import { Refusal } from '../../base/refusal.ts';
import { groupMeans, groupSums } from '../../data/group-means.ts';
import { rowsByLevel, type Grouping, type RowsByLevel } from '../../data/grouping.ts';
import { added, scaled, zeros, type Matrix } from '../../numerics/algebra/matrix.ts';
import { crossProduct, gather, product, sum } from '../../numerics/algebra/vectors.ts';
import { choice, flag } from '../../base/options.ts';
import { defineCovariance, withSettings } from './declaration.ts';
import { ADJUSTMENT, UNCORRECTED } from './scores.ts';

interface Layout {
  basis: Float64Array[];
  residuals: Float64Array;
  members: Grouping;
  occasions: Grouping;
  /** The occasions from which the covariances are taken. */
  isUsed: (occasion: number) => boolean;
}

const rowsOf = ({ starts, rows }: RowsByLevel, level: number): Int32Array =>
  rows.subarray(starts[level], starts[level + 1]);

/** Where every pair shares the same occasions, Sigma is a sum of one outer product for each. */
function meatByOccasion({ basis, residuals, members, occasions }: Layout, used: number[]): Matrix {
  const byOccasion = rowsByLevel(occasions);
  let meat = zeros(basis.length);
  for (const occasion of used) {
    const byMember = new Float64Array(members.count);
    for (const row of rowsOf(byOccasion, occasion)) byMember[members.codes[row]] = residuals[row];
    const weights = gather(byMember, members.codes);
    meat = added(meat, crossProduct(basis.map((column) => groupSums(column, occasions, weights))));
  }
  return scaled(meat, 1 / used.length);
}

/** One row of Sigma at a time, so that it is never held whole. */
function meatByMember({ basis, residuals, members, occasions, isUsed }: Layout): Matrix {
  const [byMember, byOccasion] = [rowsByLevel(members), rowsByLevel(occasions)];
  const images = basis.map(({ length }) => new Float64Array(length));
  const [totals, counts] = [new Float64Array(members.count), new Int32Array(members.count)];
  for (let member = 0; member < members.count; member++) {
    const pairs = Array.from(rowsOf(byMember, member), (row) => ({
      row,
      others: rowsOf(byOccasion, occasions.codes[row]),
    }));
    for (const { row, others } of pairs.filter((pair) => isUsed(occasions.codes[pair.row]))) {
      for (const other of others) {
        totals[members.codes[other]] += residuals[row] * residuals[other];
        counts[members.codes[other]]++;
      }
    }
    for (const { row, others } of pairs) {
      for (const other of others) {
        const sigma = totals[members.codes[other]] / counts[members.codes[other]];
        for (let j = 0; j < basis.length; j++) images[j][row] += sigma * basis[j][other];
      }
    }
    for (const { others } of pairs)
      for (const other of others) totals[members.codes[other]] = counts[members.codes[other]] = 0;
  }
  return crossProduct(basis, images);
}

function diagonalMeat({ basis, residuals, members, occasions, isUsed }: Layout): Matrix {
  const used = Float64Array.from(occasions.codes, (occasion) => Number(isUsed(occasion)));
  const scales = gather(groupMeans(product(residuals, residuals), members, used).map(Math.sqrt), members.codes);
  return crossProduct(basis.map((column) => product(column, scales)));
}

function fullMeat(layout: Layout, complete: number[] | undefined): Matrix {
  const pairSteps = sum(Float64Array.from(layout.occasions.sizes, (size) => size * size));
  const occasionSteps = complete ? complete.length * layout.residuals.length : Infinity;
  const steps = Math.min(pairSteps, occasionSteps) * (layout.basis.length + 3);
  enforceLimit('covarianceSteps', steps, 'This panel', 'Use Driscoll-Kraay errors, or cluster by period.');
  return complete && occasionSteps < pairSteps ? meatByOccasion(layout, complete) : meatByMember(layout);
}

export const panelCorrected = defineCovariance({
  id: 'panel-corrected',
  label: 'Panel-corrected',
  help: 'Allows a fixed covariance between each pair of units in the same period. It suits few units and many periods.',
  citation: 'Beck and Katz (1995)',
  options: {
    correlation: choice(
      { 'across-units': 'Across units', 'within-units': 'Within units' },
      { label: 'Correlation', help: 'Between the units of a period, or the periods of a unit.' },
    ),
    diagonal: flag({ label: 'Variances only', help: 'Allows unequal variances, but no correlation.', advanced: true }),
    overlap: choice(
      { pairwise: 'Pairwise', casewise: 'Casewise' },
      { label: 'Periods used', help: 'Those that a pair shares, or only those that have every unit.', advanced: true },
    ),
    adjust: choice({ none: 'None', stata: 'As Stata' }, ADJUSTMENT),
  },
  compute({ basis, residuals, dfResidual, data: { sample } }, { correlation, diagonal, overlap, adjust }) {
    const isAcross = correlation === 'across-units';
    const [members, occasions] = isAcross ? [sample.units, sample.periods] : [sample.periods, sample.units];
    const complete = [...occasions.sizes.keys()].filter((occasion) => occasions.sizes[occasion] === members.count);
    if (overlap === 'casewise' && complete.length === 0) {
      const message = `No ${isAcross ? 'period has every unit' : 'unit has every period'}, so there is nothing for "casewise" to use. Choose "pairwise".`;
      throw new Refusal('no-rows', message, { field: 'vcov.overlap' });
    }
    if (occasions.count < 2)
      throw new Refusal(
        'too-few-periods',
        'Panel-corrected errors need several units and periods. Choose robust errors.',
        { field: 'vcov.type' },
      );
    const isUsed = (occasion: number): boolean => overlap === 'pairwise' || occasions.sizes[occasion] === members.count;
    const layout = { basis: basis(), residuals, members, occasions, isUsed };
    const sharesOccasions = overlap === 'casewise' || complete.length === occasions.count;
    const kind = `${diagonal ? 'variances' : 'covariances'} of ${isAcross ? 'units' : 'periods'}, ${overlap}`;
    return {
      middle: diagonal ? diagonalMeat(layout) : fullMeat(layout, sharesOccasions ? complete : undefined),
      df: adjust === 'stata' ? Infinity : dfResidual,
      mayBeIndefinite: !diagonal && !sharesOccasions,
      label: 'Panel-corrected',
      description: withSettings`Panel-corrected standard errors (${kind}), ${UNCORRECTED}.`,
    };
  },
});
