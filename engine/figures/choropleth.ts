import { quantiles } from '../numerics/statistics/quantiles.ts';
import type { Figure, Point } from './figure.ts';
import { shortNumber } from './round-numbers.ts';
import type { Area } from '../data/spatial/geojson.ts';
import { range } from '../numerics/algebra/vectors.ts';

const SHADES = [0.12, 0.32, 0.54, 0.77, 1];
/** Points closer than this share of the map's extent are merged. */
const RESOLUTION = 1 / 1200;

/** The classes are fifths of `pooled`, so that they stay the same from period to period. */
export function choropleth(
  areas: Area[],
  values: Float64Array,
  pooled: Float64Array,
  nameOf: (unit: number) => string,
  title: string,
): Figure {
  const [x, y] = [0, 1].map((axis) =>
    range(areas.flatMap((rings) => rings.flatMap((ring) => ring.map((point) => point[axis])))),
  );
  const isInDegrees = x.min >= -180 && x.max <= 360 && y.min >= -90 && y.max <= 90;
  const squeeze = isInDegrees ? Math.cos(((y.min + y.max) * Math.PI) / 360) : 1;
  const grain = RESOLUTION * Math.max(squeeze * (x.max - x.min), y.max - y.min) || 1;
  const simplified = (ring: number[][]): Point[] =>
    ring
      .map((point) => ({
        x: Math.round((squeeze * (point[0] - x.min)) / grain),
        y: Math.round((point[1] - y.min) / grain),
      }))
      .filter((point, i, all) => i === 0 || point.x !== all[i - 1].x || point.y !== all[i - 1].y);
  const { min, max } = range(pooled);
  const edges = [min, ...new Set(Array.from(quantiles(pooled, [0.2, 0.4, 0.6, 0.8])).filter((cut) => cut < max)), max];
  const shadeOf = (rank: number): number => SHADES[Math.round((rank * 4) / Math.max(1, edges.length - 2))];
  const data = areas.map((rings, unit) => ({
    rings: rings.map(simplified).filter((ring) => ring.length > 2),
    shade: Number.isNaN(values[unit]) ? 0 : shadeOf(edges.slice(1).findIndex((edge) => values[unit] <= edge)),
    name: `${nameOf(unit)}: ${Number.isNaN(values[unit]) ? 'missing' : shortNumber(values[unit])}`,
  }));
  return {
    id: 'map',
    title,
    note: 'Each class holds a fifth of the values of all periods. Blank areas have no value.',
    alt: `A map of ${title}, from ${shortNumber(min)} to ${shortNumber(max)}.`,
    legend: edges.slice(1).map((edge, rank) => ({
      label: `${shortNumber(edges[rank])} to ${shortNumber(edge)}`,
      role: 0,
      glyph: 'box',
      shade: shadeOf(rank),
    })),
    charts: [
      {
        x: { from: 0, to: (squeeze * (x.max - x.min)) / grain },
        y: { from: 0, to: (y.max - y.min) / grain },
        isMap: true,
        marks: [{ kind: 'areas', role: 0, data }],
      },
    ],
  };
}
