import { sentences, type Chart, type Figure, type LegendKey, type Mark, type Point } from '../figures/figure.ts';
import { normalDensity } from '../numerics/distributions/tails.ts';
import { quantiles } from '../numerics/statistics/quantiles.ts';
import type { Cell } from './cell.ts';

const CURVE_POINTS = 160;

export type Drawn = Cell & { estimates: Float64Array };

/** A normal kernel with Silverman's bandwidth, over the middle 99% of the estimates. */
function densityOf({ estimates, sd }: Drawn): Point[] {
  const [low, lower, upper, high] = quantiles(estimates, [0.005, 0.25, 0.75, 0.995]);
  const width = 0.9 * Math.min(sd, (upper - lower) / 1.34) * estimates.length ** -0.2;
  if (!(width > 0)) return [];
  return Array.from({ length: CURVE_POINTS + 1 }, (_, j) => {
    const x = low - 3 * width + (j * (high - low + 6 * width)) / CURVE_POINTS;
    return {
      x,
      y: estimates.reduce((total, value) => total + normalDensity(x, value, width), 0) / estimates.length,
    };
  });
}

export function simulationFigures(cells: Drawn[], labels: string[]): Figure[] {
  const legend = labels.map((label, role): LegendKey => ({ label, role, glyph: 'line' }));
  const { units, periods } = cells[cells.length - 1];
  const terms = [...new Set(cells.map(({ term }) => term))];
  const densities = terms.map((term): Chart => {
    const own = cells.filter((cell) => cell.term === term && cell.units === units && cell.periods === periods);
    const curves = own.map((cell): Mark => ({
      kind: 'line',
      role: labels.indexOf(cell.model),
      pieces: [densityOf(cell)],
      name: cell.model,
    }));
    return {
      title: term,
      x: {},
      y: { from: 0 },
      marks: [
        ...curves,
        ...own.slice(0, 1).map(({ truth }): Mark => ({ kind: 'rule', role: 'ink', axis: 'x', at: truth })),
      ],
    };
  });
  const note = `At N = ${units} and T = ${periods}. The dashed rule is the true value.`;
  const figures: Figure[] = [
    {
      id: 'densities',
      title: 'Distribution of the estimates',
      note,
      alt: 'The density of each estimator’s estimates.',
      legend,
      charts: densities,
    },
  ];
  const along = cells.some((cell) => cell.units !== units) ? 'units' : 'periods';
  const path = cells.filter((cell) => along === 'periods' || cell.periods === periods);
  if (path.every((cell) => cell[along] === path[0][along])) return figures;
  const charts = terms.map((term): Chart => ({
    title: term,
    x: { label: along === 'units' ? 'Units' : 'Periods', whole: true },
    y: { from: 0 },
    marks: labels.flatMap((label, role): Mark[] => {
      const data = path
        .filter((cell) => cell.term === term && cell.model === label)
        .map((cell) => ({ x: cell[along], y: cell.rmse }))
        .sort((a, b) => a.x - b.x);
      return [
        { kind: 'line', role, pieces: [data], name: label },
        { kind: 'points', role, data },
      ];
    }),
  }));
  const falls = sentences('It falls towards zero for a consistent estimator.', along === 'units' && `T = ${periods}.`);
  return [
    ...figures,
    {
      id: 'convergence',
      title: 'Root mean squared error',
      note: falls,
      alt: `Each estimator’s error against the number of ${along}.`,
      legend,
      charts,
    },
  ];
}
