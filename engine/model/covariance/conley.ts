// Errors that allow for correlation between rows that are near each other (Conley 1999).
import * as z from 'zod';
import { enforceLimit } from '../../base/limits.ts';
import { checkpoint } from '../../base/progress.ts';
import { blaming, Refusal } from '../../base/refusal.ts';
import { counted } from '../../base/wording.ts';
import { numberColumn, numbersOf } from '../../data/expression/values.ts';
import { groupSums } from '../../data/group-means.ts';
import { cross } from '../../data/grouping.ts';
import { levelsOf } from '../../data/levels.ts';
import type { Sample } from '../../data/sample.ts';
import { added, scaled, transpose, type Matrix } from '../../numerics/algebra/matrix.ts';
import { allRows, crossProduct, gather } from '../../numerics/algebra/vectors.ts';
import type { Design } from '../design/design.ts';
import { choice, column, flag, option } from '../../base/options.ts';
import { defineCovariance, withSettings } from './declaration.ts';
import { lagsOption, withinUnitMeat } from './kernel.ts';
import { ADJUSTMENT, correctionOf, scoresOf } from './scores.ts';

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

interface Places {
  x: Float64Array;
  y: Float64Array;
}

interface Reach {
  distance: number;
  sphere: boolean;
  kernel: 'uniform' | 'bartlett';
}

const refuse = (field: string, message: string, code = 'invalid-option'): never => {
  throw new Refusal(code, message, { field: `vcov.${field}` });
};

function coordinates({ dataset, sample }: Design, name: string, field: string): Float64Array {
  const all = blaming(`vcov.${field}`, () => numbersOf(dataset.column(name), { type: 'name', name }));
  const values = gather(all, sample.rows);
  return values.every(Number.isFinite) ? values : refuse(field, `"${name}" is missing in some rows. Filter them out.`);
}

/** On the sphere, by the haversine formula. */
function distanceBetween({ x, y }: Places, sphere: boolean): (a: number, b: number) => number {
  if (!sphere) return (a, b) => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  const cosines = y.map((latitude) => Math.cos(latitude * RADIANS));
  const squaredSine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  return (a, b) => {
    const chord = Math.sqrt(squaredSine(y[a] - y[b]) + cosines[a] * cosines[b] * squaredSine(x[a] - x[b]));
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, chord));
  };
}

/** Σ K(r, s) s_r s_s′ over the pairs within each block, and how many pairs of different rows are within reach. */
function nearbyMeat(
  scores: Float64Array[],
  places: Places,
  blocks: Int32Array,
  reach: Reach,
): { meat: Matrix; pairs: number } {
  const { y } = places;
  const order = Int32Array.from(y.keys()).sort((a, b) => blocks[a] - blocks[b] || y[a] - y[b]);
  // Rows that are farther apart than this from north to south need no look.
  const band = (reach.sphere ? reach.distance / EARTH_RADIUS_KM / RADIANS : reach.distance) * (1 + 1e-9);
  const firsts = new Int32Array(order.length);
  let candidates = 0;
  for (let i = 0, first = 0; i < order.length; i++) {
    while (blocks[order[first]] !== blocks[order[i]] || y[order[i]] - y[order[first]] > band) first++;
    firsts[i] = first;
    candidates += i - first;
  }
  enforceLimit(
    'covarianceSteps',
    candidates * (50 + scores.length),
    'This set of places',
    'Use a shorter distance, or cluster by region.',
  );

  const distance = distanceBetween(places, reach.sphere);
  const nearby = scores.map((column) => column.map((own) => own / 2));
  let pairs = 0;
  order.forEach((row, i) => {
    if (i % 1024 === 0) checkpoint();
    for (let before = firsts[i]; before < i; before++) {
      const apart = distance(row, order[before]);
      if (apart > reach.distance) continue;
      pairs++;
      const weight = reach.kernel === 'uniform' ? 1 : 1 - apart / reach.distance;
      for (let j = 0; j < scores.length; j++) nearby[j][row] += weight * scores[j][order[before]];
    }
  });
  const half = crossProduct(scores, nearby);
  return { meat: added(half, transpose(half)), pairs };
}

/** All periods are correlated alike, so the scores of one place can be summed first. */
function meatOfPlaces(scores: Float64Array[], rows: Places, reach: Reach): { meat: Matrix; share: number } {
  const locations = [rows.x, rows.y]
    .map((values) => levelsOf(numberColumn(values), allRows(values.length)))
    .reduce(cross);
  const [x, y] = [rows.x, rows.y].map((values) => {
    const own = new Float64Array(locations.count);
    locations.codes.forEach((code, i) => (own[code] = values[i]));
    return own;
  });
  const sums = scores.map((column) => groupSums(column, locations));
  const { meat, pairs } = nearbyMeat(sums, { x, y }, new Int32Array(locations.count), reach);
  return { meat, share: (2 * pairs + locations.count) / locations.count ** 2 };
}

/** Near places in one period, and a unit's own near periods. Both parts hold each row's own product. */
function meatOfPeriods(scores: Float64Array[], places: Places, reach: Reach, sample: Sample, lags: number): Matrix {
  const { meat } = nearbyMeat(scores, places, sample.periods.codes, reach);
  return added(added(meat, withinUnitMeat(scores, sample, { lags, kernel: 'bartlett' })), crossProduct(scores), -1);
}

/** If more of the pairs of places are within reach, there are in effect fewer than ten independent regions. */
const WIDE_SHARE = 0.1;

export const conley = defineCovariance({
  id: 'conley',
  label: 'Conley (spatial)',
  help: 'Allows correlation between rows that lie within a distance of each other.',
  citation: 'Conley (1999)',
  isOptIn: true,
  options: {
    x: column({ label: 'Longitude, or x', help: 'The column of the first coordinate.', whenAbsent: 'to be chosen' }),
    y: column({ label: 'Latitude, or y', help: 'The column of the second coordinate.', whenAbsent: 'to be chosen' }),
    sphere: flag({
      label: 'Degrees on the globe',
      help: 'The coordinates are in degrees, and the distance is in kilometres.',
    }),
    distance: option(z.number().optional(), 'number', {
      label: 'Distance',
      help: 'Beyond it, errors are uncorrelated.',
      whenAbsent: 'to be chosen',
    }),
    kernel: choice(
      { uniform: 'Uniform', bartlett: 'Bartlett' },
      { label: 'Kernel', help: 'Bartlett’s weights fall with the distance.', advanced: true },
    ),
    lags: lagsOption({
      help: 'Confines correlation between places to one period, and a unit’s own to this many.',
      whenAbsent: 'all periods',
      advanced: true,
    }),
    adjust: choice({ none: 'None', stata: 'As Stata' }, ADJUSTMENT),
  },
  columns: ({ x, y }) => [x, y].filter((name) => name !== undefined),
  compute(regression, { x, y, distance, sphere, kernel, lags, adjust }) {
    if (x === undefined || y === undefined || distance === undefined)
      return refuse(
        'distance',
        'Conley errors need two columns of coordinates and a distance. Choose all three.',
        'incomplete',
      );
    if (distance <= 0) refuse('distance', 'The distance of Conley errors must be positive.');
    const { data } = regression;
    const places = { x: coordinates(data, x, 'x'), y: coordinates(data, y, 'y') };
    if (sphere && places.y.some((latitude) => Math.abs(latitude) > 90))
      refuse('y', `"${y}" is no latitude: it goes beyond 90 degrees. Swap the columns, or leave the sphere.`);
    const [scores, reach] = [scoresOf(regression), { distance, sphere, kernel }];
    const { meat, share } =
      lags === undefined
        ? meatOfPlaces(scores, places, reach)
        : { meat: meatOfPeriods(scores, places, reach, data.sample, lags), share: 0 };
    if (share === 1 && kernel === 'uniform')
      refuse('distance', 'This distance joins all rows, so the variances would be zero. Choose a shorter one.');
    const { factor, words } = correctionOf(regression, adjust === 'stata' ? 'hc1' : 'none');
    const radius = `${distance}${sphere ? ' km' : ''}`;
    const periods =
      lags === undefined ? 'across all periods' : `within a period, and ${counted(lags, 'lag')} within a unit`;
    return {
      middle: scaled(meat, factor),
      factor,
      df: regression.dfResidual,
      mayBeIndefinite: true,
      label: `Conley (${radius})`,
      description: withSettings`Conley standard errors (${kernel === 'uniform' ? 'uniform' : 'Bartlett'} weights up to a distance of ${radius}, ${periods}), ${words}.`,
      stats: lags === undefined ? undefined : { lags },
      warnings:
        share > WIDE_SHARE
          ? [
              `The distance joins ${Math.round(100 * share)}% of all pairs of places, so Conley errors tend to be too small. Compare a shorter one.`,
            ]
          : [],
    };
  },
});
