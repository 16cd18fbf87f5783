// A simulated spatial panel: square regions on a grid, whose outcome depends on that of the four adjacent ones.
import { writeFileSync } from 'node:fs';
import { seeded } from './simulate.js';

export function regionRows({ across = 12, down = 8, periods = 14, lag = 0.4, seed = 1 } = {}) {
  const { normal } = seeded(seed);
  const cells = Array.from({ length: across * down }, (_, id) => ({
    id,
    east: id % across,
    north: Math.floor(id / across),
    effect: normal(),
  }));
  const adjacent = cells.map(({ id, east, north }) =>
    [east > 0 && id - 1, east < across - 1 && id + 1, north > 0 && id - across, north < down - 1 && id + across].filter(
      (other) => other !== false,
    ),
  );
  return Array.from({ length: periods }, (_, t) => {
    const x = cells.map(() => normal());
    const own = cells.map(({ effect }, id) => x[id] + effect + normal());
    let y = own;
    for (let step = 0; step < 40; step++)
      y = own.map(
        (value, id) => value + (lag * adjacent[id].reduce((total, other) => total + y[other], 0)) / adjacent[id].length,
      );
    return cells.map(({ id, east, north }) => ({ id, t: t + 1, east, north, x: x[id], y: y[id] }));
  }).flat();
}

export function regionMap(rows) {
  const features = rows
    .filter(({ t }) => t === 1)
    .map(({ id, east, north }) => ({
      type: 'Feature',
      properties: { name: `Region ${id}`, code: id },
      geometry: {
        type: 'Polygon',
        coordinates: [[0, 1, 3, 2, 0].map((corner) => [east + (corner & 1), 40 + north + (corner >> 1)])],
      },
    }));
  return JSON.stringify({ type: 'FeatureCollection', features });
}

/** `path` names files in a folder. */
export function writeRegions(path, options) {
  const rows = regionRows(options);
  writeFileSync(path('regions.csv'), [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
  writeFileSync(path('regions.geojson'), regionMap(rows));
  return { panel: path('regions.csv'), map: path('regions.geojson') };
}
