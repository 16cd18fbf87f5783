import { rowsByLevel, type Grouping } from '../data/grouping.ts';
import type { Sample } from '../data/sample.ts';
import { quantiles } from '../numerics/statistics/quantiles.ts';
import { gather } from '../numerics/algebra/vectors.ts';
import { sentences, type Mark, type Point, type Span } from './figure.ts';
import { shortNumber } from './round-numbers.ts';
import { evenlySpaced } from './subsets.ts';
import { rowName } from './time-slots.ts';
import type { TitleOf } from '../data/expression/words.ts';

export interface BoxSummary {
  name: string;
  n: number;
  lowerWhisker: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  upperWhisker: number;
  /** Ascending. */
  outliers: Float64Array;
  /** The name and row of an outlier, by its place among them. */
  originOf?: (outlier: number) => Pick<Point, 'name' | 'row'>;
}

export const MOST_BOXES = 40;
const MOST_OUTLIERS = 60;

function describeData(values: Float64Array, name: string): BoxSummary {
  const [lowerQuartile, median, upperQuartile] = quantiles(values, [0.25, 0.5, 0.75]);
  const reach = 1.5 * (upperQuartile - lowerQuartile);
  let [lowerWhisker, upperWhisker] = [Infinity, -Infinity];
  const beyond: number[] = [];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < lowerQuartile - reach || value > upperQuartile + reach) beyond.push(value);
    else {
      if (value < lowerWhisker) lowerWhisker = value;
      if (value > upperWhisker) upperWhisker = value;
    }
  }
  const outliers = Float64Array.from(beyond).sort();
  return { name, n: values.length, lowerWhisker, lowerQuartile, median, upperQuartile, upperWhisker, outliers };
}

/** Tukey's summary of complete `values` in each of the `levels` (all, if left out). They are those of `sample`. */
export function boxSummaries(
  values: Float64Array,
  grouping: Grouping,
  sample: Sample,
  titleOf: TitleOf,
  levels?: number[],
): BoxSummary[] {
  const { starts, rows } = rowsByLevel(grouping);
  return (levels ?? [...grouping.sizes.keys()]).map((level) => {
    const members = rows.subarray(starts[level], starts[level + 1]);
    const box = describeData(gather(values, members), grouping.nameOf(level));
    const beyond = members
      .filter((i) => values[i] < box.lowerWhisker || values[i] > box.upperWhisker)
      .sort((a, b) => values[a] - values[b]);
    return { ...box, originOf: (k) => ({ name: rowName(sample, beyond[k], titleOf), row: sample.rows[beyond[k]] }) };
  });
}

/** `places` are the stretches of the other axis that the boxes stand in. */
export function boxMarks(boxes: BoxSummary[], places: { from: number; to: number }[], along: 'x' | 'y'): Mark[] {
  const span = (i: number, breadth: number, low: number, high: number): Span => {
    const { from, to } = places[i];
    const [near, far] = [-1, 1].map((side) => (from + to + side * breadth * (to - from)) / 2);
    return along === 'y' ? { x1: near, x2: far, y1: low, y2: high } : { x1: low, x2: high, y1: near, y2: far };
  };
  const breadth = along === 'y' ? Math.min(0.64, 0.15 * boxes.length) : 0.64;
  const whiskers = boxes.flatMap((box, i) => [
    span(i, 0, box.lowerWhisker, box.lowerQuartile),
    span(i, 0, box.upperQuartile, box.upperWhisker),
  ]);
  const bodies = boxes.map(({ name, lowerQuartile, median, upperQuartile }, i) => ({
    ...span(i, breadth, lowerQuartile, upperQuartile),
    shade: 0.35,
    name: `${name}: median ${shortNumber(median)}`,
  }));
  const outlying = boxes.flatMap(({ outliers, originOf }, i) =>
    evenlySpaced(outliers.length, MOST_OUTLIERS).map((k) => ({
      ...span(i, 0, outliers[k], outliers[k]),
      origin: originOf?.(k),
    })),
  );
  return [
    { kind: 'segments', role: 0, data: whiskers },
    { kind: 'boxes', role: 0, data: bodies },
    { kind: 'segments', role: 'ink', data: boxes.map(({ median }, i) => span(i, breadth, median, median)) },
    { kind: 'points', role: 0, cloud: true, data: outlying.map(({ x1, y1, origin }) => ({ x: x1, y: y1, ...origin })) },
  ];
}

export function boxNote(boxes: BoxSummary[]): string {
  return sentences(
    'Boxes span the quartiles, with a line at the median. Whiskers reach the furthest value within 1.5 box lengths.',
    boxes.some(({ outliers }) => outliers.length > MOST_OUTLIERS) &&
      `Of the values beyond, at most ${MOST_OUTLIERS} a box are shown, with the most extreme.`,
  );
}
